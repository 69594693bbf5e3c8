#include "formats/text/text.hpp"

#include "formats/text/strings.hpp"
#include "formats/text/utf8.hpp"
#include "helpers.hpp"

namespace crewline::formats_test {
namespace {

using formats::decode;
using formats::encode;

struct Decoded {
  formats::Text text;
  std::vector<std::string> warnings;
};

Decoded decoded(const std::string& bytes, const formats::EncodingHints& hints = {},
                const std::optional<std::string>& forced = {}) {
  Decoded result;
  const auto keep = [&](const std::string& warning) { result.warnings.push_back(warning); };
  result.text = decode({"a.txt", bytes, {.encoding = forced, .onWarning = keep}}, hints);
  return result;
}

TEST(Text, EveryUnicodeFormComesBackAsItWas) {
  const std::string text = "task,name\r\n1,Schweißen 溶接 🔧\r\n";
  for (const char* name : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const bool mark : {false, true}) {
      const std::string bytes = encode(text, {name, mark});
      const Decoded found = decoded(bytes);
      EXPECT_EQ(found.text.utf8, text) << name;
      EXPECT_EQ(encode(found.text.utf8, found.text.encoding), bytes) << name;
      EXPECT_TRUE(found.warnings.empty());
    }
  }
}

TEST(Text, KnownBytes) {
  EXPECT_EQ(encode("aé", {"UTF-16BE", true}), std::string("\xFE\xFF\0a\0\xE9", 6));
  EXPECT_EQ(decoded("\xEF\xBB\xBF").text.utf8, "");
}

TEST(Text, AFewAccentsTakeTheFallbackWithAWarning) {
  const Decoded found = decoded("1,Gr\xFC\xDF gott,5 \x80,caf\xE9 cr\xE8me");
  EXPECT_EQ(found.text.utf8, "1,Grüß gott,5 €,café crème");
  ASSERT_EQ(found.warnings.size(), 1);
  EXPECT_CONTAINS(found.warnings[0], "a.txt: not UTF-8, so read as WINDOWS-1252");
}

TEST(Text, OtherScriptsAreDetected) {
  const std::string text = "1\tРемонт парового котла\t5\n2\tЗамена труб и сварка\t3\n";
  EXPECT_EQ(decoded(encode(text, {"WINDOWS-1251"})).text.utf8, text);
}

TEST(Text, ADeclarationOrOptionNeedsNoGuess) {
  for (const Decoded& found : {decoded("\xB3\xF3\x64\x9F", {.declared = "windows-1250"}),
                               decoded("\xB3\xF3\x64\x9F", {}, "WINDOWS-1250")}) {
    EXPECT_EQ(found.text.utf8, "łódź");
    EXPECT_TRUE(found.warnings.empty());
  }
}

TEST(Text, AStaleDeclarationLosesToTheBytes) {
  EXPECT_EQ(decoded("café", {.declared = "ISO-8859-1"}).text.utf8, "café");
  EXPECT_EQ(decoded("café", {.declared = "ISO-8859-1"}).warnings.size(), 1);
  EXPECT_EQ(decoded("plain!", {.declared = "UTF-16"}).text.utf8, "plain!");
  EXPECT_EQ(decoded("caf\xE9", {.declared = "UTF-8"}).text.utf8, "café");
}

TEST(Text, AStrayByteDoesNotSpoilTheRestOfUtf8) {
  const Decoded found = decoded("Schweißen\ncaf\xE9");
  EXPECT_EQ(found.text.utf8, "Schweißen\ncafé");
  ASSERT_EQ(found.warnings.size(), 1);
  EXPECT_CONTAINS(found.warnings[0], "stray bytes as ISO-8859-1: 1, the first in line 2");
}

TEST(Text, DoubleByteTextThatPassesForUtf8GetsAWarning) {
  for (const auto& [text, name] : {std::pair("一楼", "GBK"), std::pair("치킨", "CP949")}) {
    const std::string bytes = encode(text, {name});
    const Decoded guessed = decoded(bytes);
    EXPECT_EQ(guessed.text.encoding.name, "UTF-8");
    ASSERT_EQ(guessed.warnings.size(), 1) << name;
    EXPECT_CONTAINS(guessed.warnings[0], "--encoding");
    EXPECT_EQ(decoded(bytes, {.declared = name}).text.utf8, text);
  }
  for (const char* plain : {"«café»", "další", "вода", "țeavă", "90°"}) {
    EXPECT_TRUE(decoded(plain).warnings.empty()) << plain;
  }
}

TEST(Text, ALetterHeldBackForAnAccentIsNotLost) {
  EXPECT_EQ(decoded("\xF9\xEC\xE5\xED", {}, "WINDOWS-1255").text.utf8, "שלום");
}

TEST(Text, Refusals) {
  EXPECT_EQ(refusalOf([] { decoded("a\nb\xFF", {}, "UTF-8"); }),
            "a.txt: line 2: the text is not valid UTF-8");
  EXPECT_CONTAINS(refusalOf([] { decoded(std::string("\xFF\xFEz\0z", 5)); }), "not valid UTF-16LE");
  EXPECT_CONTAINS(refusalOf([] { decoded("a", {}, "KLINGON"); }), "unknown encoding");
  EXPECT_CONTAINS(refusalOf([] { decoded(std::string(99, 'a') + '\0'); }), "a zero byte");
  EXPECT_CONTAINS(refusalOf([] { encode("溶", {"WINDOWS-1252"}); }), "WINDOWS-1252 lacks");
}

TEST(Text, OverlongFormsAndSurrogatesAreNotUtf8) {
  for (const char* bad :
       {"\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82"}) {
    EXPECT_EQ(formats::validUtf8Length(std::string("é") + bad), 2);
  }
}

TEST(Strings, LinesAndQuotes) {
  EXPECT_EQ(formats::lineAt("a\r\nb\rc\nd", 7), 4);
  EXPECT_EQ(formats::inQuotes("a\nb"), "\"a b\"");
  const std::string start(79, 'x');
  EXPECT_EQ(formats::inQuotes(start + "é"), '"' + start + "...\"");
}

}  // namespace
}  // namespace crewline::formats_test
