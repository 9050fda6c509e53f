package io.hivefs.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hivefs.HiveDamageException;
import io.hivefs.HiveFileSystem;
import io.hivefs.HiveFileSystems;
import io.hivefs.RegistryKey;
import io.hivefs.testkit.Exec;
import io.hivefs.testkit.Listings;
import io.hivefs.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DescriptorTest {
  private static final String PERL =
      """
      use Parse::Win32Registry;
      sub acl { my $acl = shift or return '-';
        join ' ', map { join ',', $_->get_type, $_->get_flags, $_->get_access_mask, $_->get_trustee->as_string } $acl->get_list_of_aces }
      sub list { my $key = shift; my $sk = $key->get_security;
        print !$sk ? '?' : ($seen{$sk->get_offset} //= eval { my $sd = $sk->get_security_descriptor;
          join '|', $sd->get_owner->as_string, $sd->get_group->as_string, acl($sd->get_dacl), acl($sd->get_sacl) } // '?');
        print "\\n"; list($_) for $key->get_list_of_subkeys }
      list(Parse::Win32Registry->new($ARGV[0])->get_root_key);
      """;

  private static String asPerl(Optional<AccessList> list) {
    return list.map(
            present ->
                present.entries().stream()
                    .map(
                        entry ->
                            entry.typeCode()
                                + ","
                                + entry.flags()
                                + ","
                                + Integer.toUnsignedString(entry.mask())
                                + ","
                                + entry.sid().orElseThrow())
                    .collect(Collectors.joining(" ")))
        .orElse("-");
  }

  @TestFactory
  Stream<DynamicTest> realDescriptorsAgreeWithPerlAndSurviveEveryForm() {
    return Needs.each(
        Needs.realHives(),
        hive -> {
          Needs.that(
              Exec.run(Needs.program("perl"), "-MParse::Win32Registry", "-e1").status() == 0,
              "Parse::Win32Registry");
          Iterator<String> theirs = Exec.output("perl", "-e", PERL, hive).lines().iterator();
          Set<SecurityDescriptor> seen = new HashSet<>();
          try (HiveFileSystem fs = HiveFileSystems.open(hive)) {
            for (RegistryKey key : fs.root().walk().toList()) {
              SecurityDescriptor ours = key.securityDescriptor().orElseThrow();
              String line = theirs.next();
              if (!line.equals("?")) {
                assertThat(
                        String.join(
                            "|",
                            ours.owner().orElseThrow().toString(),
                            ours.group().orElseThrow().toString(),
                            asPerl(ours.dacl()),
                            asPerl(ours.sacl())))
                    .isEqualTo(line);
              } else {
                assertThat(ours.toSddl()).contains("(TL;");
              }
              if (seen.add(ours)) {
                assertThat(ours.toBytes())
                    .isEqualTo(((io.hivefs.internal.tree.Key) key).descriptor());
                assertThat(
                        SecurityDescriptor.fromBytes(
                            SecurityDescriptor.fromSddl(ours.toSddl()).toBytes()))
                    .isEqualTo(ours);
              }
            }
          }
        });
  }

  @Test
  void inheritanceGivesWhatWindowsGaveMostKeys() throws IOException {
    try (HiveFileSystem fs = HiveFileSystems.open(Needs.corpus("hives/SYSTEM-win10"))) {
      Map<SecurityDescriptor, SecurityDescriptor> heirs = new HashMap<>();
      int same = 0;
      for (RegistryKey key : fs.root().walk().toList()) {
        SecurityDescriptor heir =
            heirs.computeIfAbsent(
                key.securityDescriptor().orElseThrow(), SecurityDescriptor::forNewSubkey);
        for (RegistryKey subkey : key.subkeys()) {
          same += subkey.securityDescriptor().orElseThrow().dacl().equals(heir.dacl()) ? 1 : 0;
        }
      }
      assertThat(same).isGreaterThan(43_211 * 85 / 100);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "D:AI(A;CI;KR;;;BU)(A;;KA;;;WD)|D:AI(A;CIID;KR;;;BU)",
        "D:P(A;CIIO;KR;;;BU)|D:(A;CI;KR;;;BU)",
        "D:(A;CINP;GR;;;BU)|D:(A;;KR;;;BU)",
        "D:(A;OI;KR;;;BU)(A;OINP;KA;;;WD)|D:(A;OIIO;KR;;;BU)",
        "D:AI(A;CIIO;GA;;;CO)|D:AI(A;ID;KA;;;BA)(A;CIIOID;GA;;;CO)",
        "D:(A;;KA;;;WD)S:(ML;CI;NW;;;LW)(AU;SA;KA;;;WD)|D:(A;;KA;;;BA)(A;;KA;;;SY)S:(ML;CI;NW;;;LW)"
      })
  void inherits(String parent, String child) {
    assertThat(SecurityDescriptor.fromSddl("O:BAG:SY" + parent).forNewSubkey())
        .hasToString("O:BAG:SY" + child);
  }

  static final List<String> EXAMPLES =
      List.of(
          "",
          "D:",
          "D:NO_ACCESS_CONTROL",
          "O:S-1-0x123456789ABCD:",
          "O:BAG:S-1-5-21-1-2-4294967295D:PAI(D;OICI;0x200;;;AN)(A;ID;CCSDGR;;;WD)S:AR(AU;SAFA;KA;;;WD)(ML;;NWNR;;;HI)(TL;;KR;;;S-1-19-512-1024)",
          "D:(OA;;RP;bf967aba-0de6-11d0-a285-00aa003049e2;;AU)(0x1f;CI;;;;;0x01020304)(XD;;KA;;;WD;0xdeadbeef)",
          "D:(XA;;KA;;;WD;((@User.Title == \"PM\") && ((!(Exists x)) || (Member_of {SID(BA), SID(S-1-5-9-9)}))))(XA;;KR;;;BU;(@Device.n%0020 Any_of {-0x10, 017, #ff00}))");

  @Test
  void sddlSurvivesBytes() {
    for (String sddl : EXAMPLES) {
      assertThat(SecurityDescriptor.fromBytes(SecurityDescriptor.fromSddl(sddl).toBytes()))
          .hasToString(sddl);
    }
  }

  @Test
  void compilesConditionsToPostfixTokens() {
    AccessEntry entry =
        SecurityDescriptor.fromSddl("D:(XA;;KA;;;WD;(Title==\"VP\"))")
            .dacl()
            .orElseThrow()
            .entries()
            .get(0);
    assertThat(HexFormat.of().formatHex(entry.applicationData()))
        .isEqualTo(
            "61727478" + "f80a0000005400690074006c006500" + "100400000056005000" + "80" + "000000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "X:|0",
        "O:ZZ|2",
        "O:DA|2",
        "O:BAO:BA|4",
        "D:(Q;;;;;WD)|3",
        "D:(A;XX;;;;WD)|5",
        "D:(A;;KAZ;;;WD)|8",
        "D:(A;;0x1ffffffff;;;WD)|8",
        "D:(A;;KA;;;WD|13",
        "D:(XA;;KA;;;WD;(a ==))|20"
      })
  void badSddlIsAnErrorWithItsPosition(String sddl, int position) {
    assertThatThrownBy(() -> SecurityDescriptor.fromSddl(sddl))
        .isInstanceOfSatisfying(
            SecurityFormatException.class, e -> assertThat(e.position()).isEqualTo(position));
  }

  @Test
  void aMalformedDescriptorLeavesTheValuesReadable() throws IOException {
    byte[] bytes = Files.readAllBytes(Needs.project("testdata/sample.hive"));
    int descriptor = new String(bytes, ISO_8859_1).indexOf("sk\0\0") + 20;
    bytes[descriptor + 20] = 9;
    try (HiveFileSystem fs = HiveFileSystems.open(bytes)) {
      assertThat(Listings.of(fs)).hasSize(17);
      assertThat(fs.diagnostics()).isEmpty();
      assertThatThrownBy(() -> Files.getOwner(fs.getPath("/")))
          .isInstanceOfSatisfying(
              HiveDamageException.class, e -> assertThat(e.offset()).isEqualTo(descriptor + 20))
          .hasMessageContaining("position 20");
    }
  }
}
