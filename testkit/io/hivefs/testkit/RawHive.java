package io.hivefs.testkit;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Lays out hives from the specification, sharing no code with the library, so that tests can have
 * any version, any list kind and any fault.
 */
public final class RawHive {
  public static final Instant TIME = Instant.parse("2024-01-31T12:00:00.1234567Z");

  /** A key. Its offsets are known after {@link #build}. */
  public static final class Node {
    public final List<Node> subkeys = new ArrayList<>();
    public final List<Datum> values = new ArrayList<>();
    public final String name;
    public String className = "";
    public int flags;
    public int cell;
    public int subkeyList = -1;
    public int valueList = -1;

    Node(String name) {
      this.name = name;
    }

    public Node key(String path) {
      Node node = this;
      for (String part : path.split("\\|", -1)) {
        node = node.subkey(part);
      }
      return node;
    }

    public Node subkey(String subkeyName) {
      Node subkey = new Node(subkeyName);
      subkeys.add(subkey);
      return subkey;
    }

    public Datum value(String valueName, int type, byte[] data) {
      Datum value = new Datum(valueName, type, data);
      values.add(value);
      return value;
    }

    public Datum string(String valueName, String text) {
      return value(valueName, 1, utf16(text + "\0"));
    }

    public Datum dword(String valueName, int number) {
      return value(
          valueName, 4, ByteBuffer.allocate(4).order(LITTLE_ENDIAN).putInt(number).array());
    }
  }

  /** A value. */
  public static final class Datum {
    final String name;
    final int type;
    final byte[] data;
    public int flags;
    public int cell;
    public int dataCell;

    Datum(String name, int type, byte[] data) {
      this.name = name;
      this.type = type;
      this.data = data;
    }
  }

  public final Node root = new Node("ROOT");
  public int version = 5;
  public Instant time = TIME;

  /** li, lf or lh. */
  public String leaf = "lh";

  /** More subkeys than this go under an index root. */
  public int leafSize = 500;

  private ByteBuffer file;
  private int previous;
  private int security;

  public static byte[] utf16(String text) {
    ByteBuffer bytes = ByteBuffer.allocate(2 * text.length()).order(LITTLE_ENDIAN);
    bytes.asCharBuffer().put(text);
    return bytes.array();
  }

  public byte[] build() {
    file = ByteBuffer.allocate(8 << 20).order(LITTLE_ENDIAN).position(4096 + 32);
    previous = -1;
    root.flags |= 4;
    write(root, 0);
    int end = (file.position() + 16 + 4095) / 4096 * 4096;
    file.putInt(end - file.position());
    file.put(4096, "hbin".getBytes(US_ASCII)).putInt(4096 + 8, end - 4096);
    file.position(0)
        .put("regf".getBytes(US_ASCII))
        .putInt(1)
        .putInt(1)
        .putLong(ticks())
        .putInt(1)
        .putInt(version)
        .putInt(0)
        .putInt(1)
        .putInt(root.cell)
        .putInt(end - 4096)
        .putInt(1);
    return seal(Arrays.copyOf(file.array(), end));
  }

  /** Makes the checksum right. */
  public static byte[] seal(byte[] hive) {
    ByteBuffer header = ByteBuffer.wrap(hive).order(LITTLE_ENDIAN);
    header.putInt(
        508,
        IntStream.range(0, 127).map(word -> header.getInt(4 * word)).reduce(0, (a, b) -> a ^ b));
    return hive;
  }

  /** Overwrites 32 bits of a record, counted from its signature; -4 is the cell's size. */
  public static byte[] poke(byte[] hive, int cell, int field, int number) {
    ByteBuffer.wrap(hive).order(LITTLE_ENDIAN).putInt(4096 + cell + 4 + field, number);
    return hive;
  }

  private long ticks() {
    return Long.parseLong(Listings.fileTime(time));
  }

  private int allocate(int size) {
    int unit = version == 1 ? 16 : 8;
    int whole = (size + (version == 1 ? 8 : 4) + unit - 1) / unit * unit;
    int cell = file.position() - 4096;
    file.putInt(4096 + cell, -whole)
        .putInt(4096 + cell + 4, version == 1 ? previous : 0)
        .position(4096 + cell + whole);
    previous = cell;
    return cell;
  }

  private ByteBuffer record(int cell) {
    return file.duplicate().order(LITTLE_ENDIAN).position(4096 + cell + (version == 1 ? 8 : 4));
  }

  private int store(byte[] bytes) {
    int cell = allocate(bytes.length);
    record(cell).put(bytes);
    return cell;
  }

  private int storeList(String signature, List<Integer> words, int count) {
    int cell = allocate(4 + 4 * words.size());
    ByteBuffer list =
        signature.isEmpty()
            ? record(cell)
            : record(cell).put(signature.getBytes(US_ASCII)).putShort((short) count);
    words.forEach(list::putInt);
    return cell;
  }

  private boolean compresses(String name) {
    return version > 1 && ISO_8859_1.newEncoder().canEncode(name);
  }

  private byte[] encode(String name) {
    return compresses(name) ? name.getBytes(ISO_8859_1) : utf16(name);
  }

  private void write(Node key, int parent) {
    byte[] name = encode(key.name);
    key.cell = allocate(76 + name.length);
    if (parent == 0) {
      writeSecurity();
    }
    ByteBuffer shared = record(security);
    shared.putInt(shared.position() + 12, shared.getInt(shared.position() + 12) + 1);
    List<Integer> leaves = new ArrayList<>();
    for (int first = 0; first < key.subkeys.size(); first += leafSize) {
      List<Node> part = key.subkeys.subList(first, Math.min(first + leafSize, key.subkeys.size()));
      List<Integer> words = new ArrayList<>();
      for (Node subkey : part) {
        write(subkey, key.cell);
        words.add(subkey.cell);
        if (!leaf.equals("li")) {
          words.add(
              subkey
                  .name
                  .toUpperCase(Locale.ROOT)
                  .chars()
                  .reduce(0, (hash, unit) -> 37 * hash + unit));
        }
      }
      leaves.add(storeList(leaf, words, part.size()));
    }
    key.subkeyList =
        leaves.isEmpty()
            ? -1
            : leaves.size() == 1 ? leaves.get(0) : storeList("ri", leaves, leaves.size());
    key.values.forEach(this::write);
    key.valueList =
        key.values.isEmpty()
            ? -1
            : storeList("", key.values.stream().map(value -> value.cell).toList(), 0);
    int className = key.className.isEmpty() ? -1 : store(utf16(key.className));
    ByteBuffer node =
        record(key.cell)
            .put("nk".getBytes(US_ASCII))
            .putShort((short) (key.flags | (compresses(key.name) ? 0x20 : 0)))
            .putLong(ticks());
    IntStream.of(
            (key.flags >> 16) << 8,
            parent,
            key.subkeys.size(),
            0,
            key.subkeyList,
            -1,
            key.values.size(),
            key.valueList,
            security,
            className,
            0,
            0,
            0,
            0,
            0)
        .forEach(node::putInt);
    node.putShort((short) name.length).putShort((short) (2 * key.className.length())).put(name);
  }

  /** One record for all keys: SYSTEM as owner and group, and no access list. */
  private void writeSecurity() {
    byte[] descriptor =
        HexFormat.of().parseHex("0100008014000000140000000000000000000000010100000000000512000000");
    security = allocate(20 + descriptor.length);
    record(security)
        .put("sk\0\0".getBytes(US_ASCII))
        .putInt(security)
        .putInt(security)
        .putInt(0)
        .putInt(descriptor.length)
        .put(descriptor);
  }

  private void write(Datum value) {
    byte[] name = encode(value.name);
    int size = value.data.length;
    value.cell = allocate(20 + name.length);
    if (size <= 4) {
      value.dataCell = ByteBuffer.wrap(Arrays.copyOf(value.data, 4)).order(LITTLE_ENDIAN).getInt();
    } else if (size <= 16_344 || version <= 3) {
      value.dataCell = store(value.data);
    } else {
      List<Integer> segments = new ArrayList<>();
      for (int at = 0; at < size; at += 16_344) {
        segments.add(store(Arrays.copyOfRange(value.data, at, at + 16_344)));
      }
      value.dataCell = storeList("db", List.of(storeList("", segments, 0)), segments.size());
    }
    record(value.cell)
        .put("vk".getBytes(US_ASCII))
        .putShort((short) name.length)
        .putInt(size <= 4 ? size | 1 << 31 : size)
        .putInt(value.dataCell)
        .putInt(value.type)
        .putInt(value.flags | (compresses(value.name) ? 1 : 0))
        .put(name);
  }
}
