package io.hivefs.viewer.source;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import io.hivefs.HiveDamageException;
import io.hivefs.RegistryValue;
import io.hivefs.ValueType;
import io.hivefs.analysis.Export;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;

/**
 * A value as a row or in detail. No more of its data is read than is shown.
 *
 * @param form how to take the text: as text, lines, number, decoded or hex, or as lost or damaged
 * @param text with a NUL between the strings of the form lines
 * @param cut whether there is more than the text shows
 * @param hiddenBytes how many bytes follow a string's end, if they are not all zero
 */
public record ValueFacts(
    String path,
    String name,
    String type,
    int size,
    String form,
    String text,
    boolean cut,
    int hiddenBytes,
    boolean deleted,
    boolean tombstone) {
  private static final int ROW_CHARACTERS = 300;
  private static final int DETAIL_CHARACTERS = 1 << 16;
  private static final int MAX_DECODED_BYTES = 1 << 20;
  private static final int HEX_BYTES = 48;
  private static final Set<ValueType> STRINGS =
      Set.of(ValueType.REG_SZ, ValueType.REG_EXPAND_SZ, ValueType.REG_LINK);

  private record Shown(String form, String text, boolean cut) {}

  public static ValueFacts row(RegistryValue value) throws IOException {
    return of(value, ROW_CHARACTERS);
  }

  public static ValueFacts detail(RegistryValue value) throws IOException {
    return of(value, DETAIL_CHARACTERS);
  }

  private static ValueFacts of(RegistryValue value, int most) throws IOException {
    Shown shown;
    int hidden = 0;
    try {
      shown = show(value, most);
      hidden = shown.form.equals("text") ? hiddenBytes(value, shown.text) : 0;
    } catch (HiveDamageException damage) {
      shown = new Shown("damaged", String.valueOf(damage.getReason()), false);
    }
    return new ValueFacts(
        value.path(),
        value.name(),
        value.type().name(),
        value.size(),
        shown.form,
        shown.text.substring(0, Math.min(most, shown.text.length())),
        shown.cut || shown.text.length() > most,
        hidden,
        value.isDeleted(),
        value.isTombstone());
  }

  private static Shown show(RegistryValue value, int most) throws IOException {
    if (value.isDataLost()) {
      return new Shown("lost", "", false);
    }
    boolean isLines = value.type().equals(ValueType.REG_MULTI_SZ);
    boolean isString = STRINGS.contains(value.type());
    if (value.size() <= MAX_DECODED_BYTES) {
      Optional<String> text = value.asText();
      if (text.isPresent()) {
        return isLines
            ? new Shown("lines", String.join("\0", value.asStrings()), false)
            : new Shown(isString ? "text" : "number", text.get(), false);
      }
      Optional<String> decoded = Export.decodedText(value);
      if (decoded.isPresent()) {
        return new Shown("decoded", decoded.get(), false);
      }
    } else if (isString || isLines) {
      String start = new String(value.data(0, 2 * most), UTF_16LE);
      return isLines
          ? new Shown("lines", start, true)
          : new Shown("text", start.split("\0", 2)[0], true);
    }
    return new Shown(
        "hex",
        HexFormat.ofDelimiter(" ").formatHex(value.data(0, HEX_BYTES)),
        value.size() > HEX_BYTES);
  }

  /** Windows stops at the first NUL, which makes the rest a place to hide things. */
  private static int hiddenBytes(RegistryValue value, String text) throws IOException {
    int end = 2 * (text.length() + 1);
    if (value.size() <= end || value.size() > MAX_DECODED_BYTES) {
      return 0;
    }
    byte[] rest = value.data(end, value.size());
    return Arrays.equals(rest, new byte[rest.length]) ? 0 : rest.length;
  }
}
