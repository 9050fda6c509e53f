package io.hivefs.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.hivefs.RegistryEntry;
import io.hivefs.RegistryKey;
import io.hivefs.RegistryValue;
import io.hivefs.security.SecurityDescriptor;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** Writes keys and values as JSON objects, with the same fields in every command. */
final class JsonEntries implements Closeable {
  private static final byte[] HEX = "0123456789abcdef".getBytes(US_ASCII);

  final JsonGenerator json;

  private final boolean raw;

  JsonEntries(OutputStream out, boolean raw) throws IOException {
    this.raw = raw;
    // A failed export must not be closed off into JSON that looks whole.
    json =
        new JsonFactoryBuilder()
            .rootValueSeparator((String) null)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET, StreamWriteFeature.AUTO_CLOSE_CONTENT)
            .streamWriteConstraints(
                StreamWriteConstraints.builder().maxNestingDepth(Integer.MAX_VALUE).build())
            .build()
            .createGenerator(out);
  }

  void line(RegistryEntry entry) throws IOException {
    json.writeStartObject();
    json.writeStringField("kind", entry instanceof RegistryKey ? "key" : "value");
    fields(entry);
    endLine();
  }

  void endLine() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }

  void fields(RegistryEntry entry) throws IOException {
    json.writeStringField("path", entry.path());
    json.writeStringField("name", Display.wellFormed(entry.name()));
    if (entry instanceof RegistryValue value) {
      valueFields(value);
    } else {
      keyFields((RegistryKey) entry);
    }
    flag("deleted", entry.isDeleted());
    flag("tombstone", entry.isTombstone());
    if (raw) {
      json.writeNumberField("flags", Integer.toUnsignedLong(entry.flags()));
      if (entry.offset().isPresent()) {
        json.writeNumberField("offset", entry.offset().getAsLong());
      }
    }
  }

  private void flag(String name, boolean set) throws IOException {
    if (set) {
      json.writeBooleanField(name, true);
    }
  }

  private void optional(String name, Optional<String> text) throws IOException {
    if (text.isPresent()) {
      json.writeStringField(name, Display.wellFormed(text.get()));
    }
  }

  private void keyFields(RegistryKey key) throws IOException {
    json.writeStringField("lastWritten", Display.time(key.lastWritten()));
    optional("className", key.className());
    optional("linkTarget", key.linkTarget());
    if (raw) {
      optional("sddl", key.securityDescriptor().map(SecurityDescriptor::toSddl));
    }
  }

  private void valueFields(RegistryValue value) throws IOException {
    json.writeNumberField("type", Integer.toUnsignedLong(value.type().code()));
    json.writeStringField("typeName", value.type().name());
    Object decoded = value.asObject();
    byte[] data = decoded instanceof byte[] bytes ? bytes : value.data();
    json.writeNumberField("size", data.length);
    if (decoded instanceof String string) {
      json.writeStringField("value", Display.wellFormed(string));
    } else if (decoded instanceof Long number) {
      json.writeFieldName("value");
      json.writeNumber(Long.toUnsignedString(number));
    } else if (decoded instanceof List<?> strings) {
      json.writeArrayFieldStart("value");
      for (Object string : strings) {
        json.writeString(Display.wellFormed((String) string));
      }
      json.writeEndArray();
    }
    byte[] digits = new byte[2 * data.length];
    for (int i = 0; i < data.length; i++) {
      digits[2 * i] = HEX[data[i] >> 4 & 15];
      digits[2 * i + 1] = HEX[data[i] & 15];
    }
    json.writeFieldName("data");
    json.writeRawUTF8String(digits, 0, digits.length);
    flag("dataLost", value.isDataLost());
  }

  void tree(RegistryEntry entry, Progress progress) throws IOException {
    json.writeStartObject();
    fields(entry);
    if (entry instanceof RegistryKey key) {
      progress.countKey();
      json.writeArrayFieldStart("values");
      for (RegistryValue value : key.values()) {
        tree(value, progress);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("subkeys");
      for (RegistryKey subkey : key.subkeys()) {
        tree(subkey, progress);
      }
      json.writeEndArray();
    }
    json.writeEndObject();
  }

  @Override
  public void close() throws IOException {
    json.close();
  }
}
