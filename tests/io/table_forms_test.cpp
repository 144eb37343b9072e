#include "halpern/scalars/random.hpp"
#include "tests/io/reading.hpp"

namespace halpern::testing {

using Catch::Contains;

TEST_CASE("every way to save a table gives the same numbers") {
  for (const char* text : {
           "0.5,-1,1200\n2,0,-0.25\n",
           "0.5,-1,1200\r\n2,0,-0.25",
           "0.5,-1,1200\r2,0,-0.25\r",
           "0.5,-1,1200\r\r\n2,0,-0.25\r\r\n\x1a",
           "\uFEFF0.5,-1,1200\n2,0,-0.25\n",
           "0.5 -1 1200\n2 0 -0.25\n",
           "   0.5   -1   1200  \n\t2\t 0 -0.25\n",
           "0.5\t-1\t1200\n2\t0\t-0.25\n",
           "0.5\t-1\t1200\n2\t\t0\t-0.25\n",
           "0.5 -1\t1200\n2 0\t-0.25\n",
           "0.5,\t-1,\t1200\n2,\t0,\t-0.25\n",
           "0.5 , -1 , 1200\n2, 0, -0.25\n",
           "0.5;-1;1200\n2;0;-0.25\n",
           "0,5;-1;1200\n2;0;-0,25\n",
           "0,5;-1;1.200\n2;0;-0,25\n",
           "0,5;-1;1\u202F200,00\n2;0;-0,25\n",
           "0,5\t-1\t1 200\n2\t0\t-0,25\n",
           "0,5 -1 1200\n2 0 -0,25\n",
           "0.5;-1;1'200\n2;0;-0.25\n",
           "\"0,5\",-1,1200\n2,0,\"-0,25\"\n",
           "0.5,-1,\"1,200\"\n2,0,-0.25\n",
           "\"0.5\",\"-1\",\"1200\"\n\"2\",\"0\",\"-0.25\"\n",
           "sep=;\n0,5;-1;1200\n2;0;-0,25\n",
           "1/2,\u22121,1.2e3\n+2,-0.0,\u20131 / 4\n",
           "½,-1,１２００\n2.,0,-¼\n",
           "50%,-100%,1.2D+03\n2,0,-.25\n",
           "0.5,-1,1200,\n2,0,-0.25,\n",
           "0.5,-1,1200,\n2,0,-0.25\n",
           "\n\n0.5,-1,1200\n  \n,,\n2,0,-0.25\n\n",
           ",,,\n,0.5,-1,1200\n,2,0,-0.25\n",
           "Payoffs\n0.5,-1,1200\n2,0,-0.25\n",
           "Payoffs,,\n,,\n0.5,-1,1200\n2,0,-0.25\n",
           "Table 1\n0.5 -1 1200\n2 0 -0.25\n",
           "Payoff matrix\n0.5 -1 1200\n2 0 -0.25\n",
           "Payoffs; in euros\n0.5,-1,1200\n2,0,-0.25\nSource: a made-up survey\n",
           "Payoffs, in euros\n0,5;-1;1200\n2;0;-0,25\n",
           "# name: A\n# type: matrix\n# rows: 2\n 0.5 -1 1200 # up\n 2 0 -0.25\n",
           "% by hand\n0.5,-1,1200\n# 9,9,9\n2,0,-0.25\n",
           "```\n0.5,-1,1200\n2,0,-0.25\n```\n",
       }) {
    CAPTURE(text);
    CHECK(refusal(text) == "accepted: 0.5 -1 1200; 2 0 -0.25");
  }
}

TEST_CASE("decimals of every length are rounded once, under either mark") {
  Random random({.seed = 1});
  for (const char mark : {'.', ','}) {
    std::string text;
    for (int cell = 0; cell < 3000; ++cell) {
      std::string digits(2 + random.index(20), '0');
      for (char& digit : digits) digit = static_cast<char>('0' + random.index(10));
      digits.insert(1 + random.index(std::ssize(digits) - 1), 1, mark);
      text.append(random.index(2) == 0 ? "-" : "").append(digits).append(random.index(8) == 0 ? "e-310" : "");
      text += cell % 3 == 2 ? '\n' : ';';
    }
    CHECK(std::ranges::count(read_bytes(text).matrix, ';') == 999);
  }
}

TEST_CASE("names along the top and down the side are kept") {
  for (const char* text : {
           ",a,b c\nup,1,2\ndown 2,3,4\n",
           "Player 1 \\ Player 2,a,b c\nup,1,2\ndown 2,3,4\n",
           "\"\",\"a\",\"b c\"\n\"up\",1,2\n\"down 2\",3,4\n",
           "\"a\" \"b c\"\n\"up\" 1 2\n\"down 2\" 3 4\n",
           "a,b c\nup,1,2\ndown 2,3,4\n",
           "\ta\tb c\nup\t1\t2\ndown 2\t3\t4\n",
           "A game,,\nYear,2024,\n\n,a,b c\nup,1,2\ndown 2,3,4\n",
           ",Column player,\n,a,b c\nup,1,2\ndown 2,3,4\n",
           "|   | a | b c |\n|---|--:|--:|\n| up | 1 | 2 |\n| down 2 | 3 | 4 |\n",
           ";;a;b c\n;up;1;2\n;down 2;3;4\n",
       }) {
    CAPTURE(text);
    REQUIRE(refusal(text) == "accepted: 1 2; 3 4");
    CHECK(read_bytes(text).rows == "up|down 2");
    CHECK(read_bytes(text).columns == "a|b c");
  }
  CHECK(read_bytes("up 1 2\ndown 3 4\n").rows == "up|down");
  CHECK(read_bytes("#1,1,2\n#2,3,4\n").rows == "#1|#2");
  CHECK(read_bytes("None,1,2\nAll,3,4\n").rows == "None|All");
  CHECK(read_bytes("石,布\n1,2\n3,4\n").columns == "石|布");
  CHECK(read_bytes("\"say \"\"a\"\"\",\"b,\nc\"\n1,2\n").columns == "say \"a\"|b, c");
  CHECK(read_bytes("5\" nail,6\" nail\n1,2\n").columns == "5\" nail|6\" nail");
  CHECK(read_bytes(",\"2,0\",\"1,1\"\n\"2,0\",0.5,1\n\"1,1\",2,3\n").matrix == "0.5 1; 2 3");
}

TEST_CASE("an index from pandas or R is not data") {
  for (const char* text : {
           ",0,1\n0,5,6\n1,7,8\n",
           "\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",7,8\n",
           "\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 7 8\n",
           "   0  1\n0  5  6\n1  7  8\n",
           "   a  b\n0  5  6\n1  7  8\n",
           "     [,1] [,2]\n[1,]    5    6\n[2,]    7    8\n",
           "Unnamed: 0,a,b\n17,5,6\n4,7,8\n",
           ",a,b\n17,5,6\n4,7,8\n",
           ",10,20\n10,5,6\n20,7,8\n",
           "bid,1,2\n1,5,6\n2,7,8\n",
           "firm,2019,2020\nA,5,6\nB,7,8\n",
           "\"x;1;2\",5,6\n\"y;3;4\",7,8\n",
           ",10,20\nlow,5,6\nhigh,7,8\n",
       }) {
    CAPTURE(text);
    CHECK(refusal(text) == "accepted: 5 6; 7 8");
  }
  CHECK(read_bytes(",x,y\n0,5,6\n1,7,8\n", as_regression).columns == "x|y");
  CHECK(read_bytes(",0,1\n0,5,6\n1,7,8\n2,9,9\n", as_regression).matrix == "5 6; 7 8; 9 9");
  CHECK(read_bytes(",0,1,2\n31,5,6,7\n4,7,8,9\n", as_regression).matrix == "5 6 7; 7 8 9");
  CHECK(read_bytes("0,1,2\n1.5,2.0,3.0\n4.0,5.0,6.0\n7.0,8.0,9.0\n").matrix == "1.5 2 3; 4 5 6; 7 8 9");
}

TEST_CASE("small games that resemble a header or an index are data") {
  CHECK(read_bytes("7").matrix == "7");
  CHECK(read_bytes("1,2,3").matrix == "1 2 3");
  CHECK(read_bytes("1\n2\n3\n").matrix == "1; 2; 3");
  CHECK(read_bytes("0,1\n1,0\n").matrix == "0 1; 1 0");
  CHECK(read_bytes("0,1\n0.5,0.25\n").matrix == "0 1; 0.5 0.25");
  CHECK(read_bytes("0,1,2\n1,0,1\n2,1,0\n").matrix == "0 1 2; 1 0 1; 2 1 0");
  CHECK(read_bytes("a,1,2,3\nb,4,5,6\nc,7,8,9\n").matrix == "1 2 3; 4 5 6; 7 8 9");
  CHECK(read_bytes("a,b\n0,1\n1,0\n").matrix == "0 1; 1 0");
  CHECK(read_bytes("100,200\n300,400\n").matrix == "100 200; 300 400");
  CHECK(read_bytes("100 200\n300 400\n").matrix == "100 200; 300 400");
  CHECK(read_bytes("My game\n1,2\n2,1\n").matrix == "1 2; 2 1");
  CHECK(read_bytes("0,0\n0,0\n").notes.empty());
}

TEST_CASE("whatever is skipped or assumed is noted") {
  CHECK_THAT(read_bytes("Payoffs\n1,2,3\n").notes, Contains("file, line 1: skipped 'Payoffs'"));
  CHECK_THAT(read_bytes("1,2\n# 3,4\n").notes, Contains("line 2: skipped 1 comment line"));
  CHECK_THAT(read_bytes("1,2\nSee the appendix\n").notes, Contains("line 2: skipped 'See the appendix'"));
  CHECK_THAT(read_bytes("1,,2\n3,,4\n").notes, Contains("skipped as empty: column 2"));
  CHECK_THAT(read_bytes(",0,1\n0,5,6\n1,7,8\n").notes, Contains("--header no") && Contains("--row-names no"));
  CHECK_THAT(read_bytes("1.234;2\n3;4\n").notes, Contains("--decimal comma"));
  CHECK_THAT(read_bytes("100 200\t300\n400 500\t600\n").notes, Contains("read '100 200' as '100200'"));
  CHECK_THAT(read_bytes("2 2\n1 0\n0 1\n").notes, Contains("line 1: read as data; if it gives the matrix's size"));
  CHECK_THAT(read_bytes("3,3 0,5\n5,0 1,1\n").notes, Contains("decimal marks"));
  CHECK_THAT(read_bytes("id,y\n1,5\n2,3\n3,8\n4,1\n", as_regression).notes, Contains("--row-names yes"));
  const Reading units = read_bytes("mass,speed\nkg,m/s\n1,2\n3,4\n", as_regression);
  CHECK(units.columns == "mass|speed");
  CHECK_THAT(units.notes, Contains("line 2: skipped 'kg,m/s'"));
  CHECK(read_bytes("# x y\n1 2\n3 4\n", as_regression).columns == "x|y");
}

}  // namespace halpern::testing
