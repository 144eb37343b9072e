#include <unistd.h>

#include "halpern/io/input/compression.hpp"
#include "tests/io/reading.hpp"

namespace halpern::testing {
namespace {

std::string widened(std::u16string_view text, std::size_t width, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    std::string letter{static_cast<char>(unit & 0xFF), static_cast<char>(unit >> 8)};
    letter.resize(width);
    if (big_endian) std::ranges::reverse(letter);
    bytes += letter;
  }
  return bytes;
}

}  // namespace

using Catch::Contains;

TEST_CASE("UTF-16 and UTF-32 are decoded") {
  const std::u16string text = u"café\tb\r\n−1\t2\r\n";
  for (const bool big_endian : {false, true}) {
    for (const std::string& bytes : {widened(u"\uFEFF" + text, 2, big_endian), widened(text, 2, big_endian),
                                     widened(u"\uFEFF" + text, 4, big_endian)}) {
      CHECK(read_bytes(bytes).matrix == "-1 2");
      CHECK(read_bytes(bytes).columns == "café|b");
    }
  }
  CHECK_THAT(refusal(widened(u"\uFEFF1\n2", 2, false) + "3"), Contains("line 2: is not valid UTF-16LE"));
}

TEST_CASE("a code page is Windows-1252, with a note, unless it is named") {
  const Reading western = read_bytes(
      "caf\xE9;\x80\n\x96"
      "1;2\n");
  CHECK(western.columns == "café|€");
  CHECK(western.matrix == "-1 2");
  CHECK_THAT(western.notes, Contains("line 1: is not UTF-8") && Contains("--encoding"));
  CHECK(read_bytes("\xE4\xE0,b\n1,2\n", {.encoding = "windows-1251"}).columns == "да|b");
  CHECK(read_bytes("é,\xE9\x81\n1,2\n").columns == "é|é\uFFFD");
  CHECK_THAT(refusal("1\n", {.encoding = "runes"}), Contains("the encoding 'runes' is unknown"));
}

TEST_CASE("what is not text is named") {
  CHECK_THAT(refusal("PK\3\4rest"), Contains(".xlsx"));
  CHECK_THAT(refusal(std::string("1,2\n3,4\0\n", 9)), Contains("line 2: holds a zero byte"));
}

TEST_CASE("gzip is read whole, or refused") {
  const std::string packed = gzip("1,2\n");
  CHECK(read_bytes(packed + gzip("3,4\n") + std::string(5, '\0')).matrix == "1 2; 3 4");
  CHECK_THAT(refusal(packed.substr(0, packed.size() - 3)), Contains("file: the gzip data is cut short"));
  CHECK(read_bytes(packed + "3,4\n").matrix == "1 2");
  CHECK_THAT(refusal(packed + packed.substr(0, 2) + "3,4\n"), Contains("damaged"));
  CHECK_THAT(refusal(gzip(packed)), Contains("compressed twice"));
}

TEST_CASE("a large expansion is stored only if it ends within the limit") {
  constexpr std::size_t mebibyte = 1 << 20;
  const std::string member = gzip(std::string(mebibyte, '0'));
  std::string packed;
  for (int k = 0; k < 130; ++k) packed += member;
  detail::Notes notes;
  CHECK(detail::Input("file", packed, notes).contents().size() == 130 * mebibyte);
  CHECK_THROWS_WITH(detail::Expansion(packed, 129 * mebibyte, 0).feed(packed), Contains("beyond the limit of 129 MiB"));
}

TEST_CASE("a gzip stream expands alike however its bytes arrive, and is refused before it ends") {
  const std::string packed = gzip("1,2\n") + gzip(std::string(200'000, '3')) + std::string(3, '\0');
  for (const std::size_t piece : {1, 7, 4096}) {
    detail::Expansion expansion(packed, 200'004, 200'004);
    for (std::size_t at = 0; at < packed.size(); at += piece) expansion.feed(packed.substr(at, piece));
    CHECK(expansion.finish() == 200'004);
    std::string text;
    std::shared_ptr<detail::MappedFile> mapped;
    expansion.kept.finish(text, mapped);
    CHECK(text == "1,2\n" + std::string(200'000, '3'));
  }
  CHECK_THROWS_WITH(detail::Expansion(packed, 1000, 0).feed(packed.substr(0, packed.size() - 20)), Contains("beyond"));
}

TEST_CASE("short numbers that stand for very many digits are refused in every format") {
  const auto repeated = [](const std::string& text) {
    std::string all;
    for (int k = 0; k < 2000; ++k) all += text;
    return all;
  };
  std::string program = "ROWS\n N cost\nCOLUMNS\n";
  for (int k = 0; k < 2000; ++k) program += " x" + std::to_string(k) + " cost 1e-99999\n";
  for (const std::string& text :
       {repeated("1e-99999\n"), program + "ENDATA\n",
        R"(NFG 1 R "" {"a" "b"} {2000 1} {{"" 1e-99999 0}} )" + repeated("1 "),
        "%%MatrixMarket matrix coordinate real general\n1 1 2000\n" + repeated("1 1 1e-99999\n")}) {
    detail::Notes notes;
    detail::Input input("file", text, notes);
    CHECK_THROWS_WITH(detail::parse_problem_data<Rational>(input, {}), Contains("file: written out in full"));
  }
  CHECK(read_bytes(repeated("1e-300\n")).notes.empty());
}

TEST_CASE("a pipe is read, and a file that cannot be is named") {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], "1,2\n", 4) == 4);
  close(ends[1]);
  const auto data = detail::read_problem_data<double>("/dev/fd/" + std::to_string(ends[0]));
  close(ends[0]);
  CHECK(std::get<detail::GameData<double>>(data.problem).payoff.values == std::vector{1.0, 2.0});

  ScratchFolder folder;
  CHECK_THROWS_WITH(detail::read_problem_data<double>(folder.path() / "a.csv"),
                    Contains("a.csv: cannot be read: No such"));
  CHECK_THROWS_WITH(detail::read_problem_data<double>(folder.path()), Contains("Is a directory"));
  const std::filesystem::path huge = folder.write("huge.csv", "");
  std::filesystem::resize_file(huge, std::uintmax_t{3} << 30);
  CHECK_THROWS_WITH(detail::read_problem_data<double>(huge), Contains("over the limit of 2 GiB"));
}

TEST_CASE("a number beyond double is read at a higher precision") {
  ScratchFolder folder;
  const auto data = detail::read_problem_data<BigFloat>(folder.write("a.csv", "1e999,0.1\n"));
  CHECK(std::get<detail::GameData<BigFloat>>(data.problem).payoff.values ==
        std::vector{from_string<BigFloat>("1e999"), BigFloat(1) / 10});

  const Precision precision(largest_precision);
  const auto wide = folder.write("a.mtx", "%%MatrixMarket matrix coordinate real general\n1000 1000 1\n1 1 1\n");
  CHECK_THROWS_WITH(detail::read_problem_data<BigFloat>(wide), Contains("over the limit") && Contains("precision"));
}

}  // namespace halpern::testing
