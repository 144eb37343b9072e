#include "tests/io/reading.hpp"

namespace halpern::testing {

using Catch::Contains;

TEST_CASE("a damaged table is refused with its line and the cause") {
  using Case = std::pair<const char*, const char*>;
  for (const auto& [text, message] : std::initializer_list<Case>{
           {"", "file: is empty"},
           {"# only a comment\n", "holds no numbers"},
           {"a,b\n", "line 1: expected a table of numbers"},
           {"1,2,3\n4,5\n7,8,9\n", "file, line 2: has 2 cells, but line 1 has 3"},
           {"1,2\n4,5,6\n7,8,9\n", "line 1: has 2 cells, but line 2 has 3"},
           {"1,2\n3,4\n5,6,7\n", "line 3: has 3 cells"},
           {"1,2\n3\n", "line 2: has 1 cell"},
           {"1\n2,3\n", "line 2: has 2 cells"},
           {"1 2 3\n4 5\n", "line 2: has 2 cells"},
           {"1\t2\t3\n4\t5\n", "line 2: has 2 cells"},
           {"1\t2\t3\n4\t\t6\n", "line 2: column 2: the cell is empty"},
           {"up,1\nmid,1,2\ndown,3,4\n", "line 1: has 2 cells"},
           {"up 1\nmid 1 2\ndown 3 4\n", "line 1: has 2 cells"},
           {"1,x\n1,2,3\n4,5,6\n", "line 1: has 2 cells"},
           {"up,1,2\nmid,3,4\ndown\n", "line 3: has 1 cell"},
           {"a,b,c\n1,2\n3,4\n", "line 1: has 3 cells"},
           {"1,2\n3,nan\n", "line 2: column 2: 'nan' is not a finite number"},
           {"NaN,NaN\n3,4\n", "line 1: column 1: 'NaN'"},
           {"nan,1\nnan,2\n", "line 1: column 1: 'nan'"},
           {"inf,-inf\n3,4\n", "line 1: column 1: 'inf'"},
           {"#N/A,1\n3,4\n", "line 1: column 1: '#N/A'"},
           {",1\n1,0\n", "line 1: column 1: the cell is empty"},
           {",2,3\n4,5,6\n7,8,9\n", "line 1: column 1: the cell is empty"},
           {"1,2\n3,\n", "line 2: column 2: the cell is empty"},
           {"1,abc\n3,4\n", "line 1: column 2: 'abc'"},
           {"abc,1\n3,4\n", "line 1: column 1: 'abc'"},
           {"1,2\n3,abc\n", "line 2: column 2: 'abc'"},
           {"1,2\nx,y\n3,4\n", "line 2: column 1: 'x'"},
           {"1,2\nx,y\n", "line 2: column 1: 'x'"},
           {"a,b\n1x,2x\n3,4\n", "line 2: column 1 ('a'): '1x'"},
           {",a,b\nup,win,lose\ndown,3,4\n", "line 2: column 2 ('a'): 'win'"},
           {"(1),(2)\n3,4\n", "line 1: column 1: '(1)'"},
           {"$1,2\n$3,4\n", "line 1: column 1: '$1'"},
           {"1,1½\n3,4\n", "'1½' is not"},
           {"1,2\n3,0x10\n", "'0x10' is not"},
           {"1,2\n3,1/0\n", "'1/0' divides by zero"},
           {"1,2\n3,1e999\n", "'1e999' is beyond the range of a double; pass --precision"},
           {"1,2\n3,1e9999999999\n", "exponent beyond"},
           {"0,5;1,5\n2,5;3.5\n1,5;0,5\n", "line 2: column 2: '3.5' is not a finite number in a table whose decimal"},
           {"a,1,2\nb,3,4\nTotal,4,6\n", "line 3: 'Total' looks like a summary"},
           {"a,b,Total\n1,2,3\n", "column 3 ('Total') looks like a summary"},
           {"1 2 3;\n4 5 6;\n", "line 1: column 3: '3;' is not"},
           {"[[0, 1], [1, 0]]\n", "is a list in brackets"},
       }) {
    CAPTURE(text);
    CHECK_THAT(refusal(text), Contains(message));
  }
}

TEST_CASE("an ambiguous table names the flag that settles it") {
  const char* comma = "1,234;5\n6;7\n";
  CHECK_THAT(refusal(comma), Contains("line 1: the comma in '1,234'") && Contains("--decimal"));
  CHECK(read_bytes(comma, {.decimal = DecimalMark::comma}).matrix == "1.234 5; 6 7");
  CHECK(read_bytes(comma, {.decimal = DecimalMark::point}).matrix == "1234 5; 6 7");

  const char* top = "0,1,2\n5,5,5\n6,6,6\n7,7,7\n";
  CHECK_THAT(refusal(top), Contains("line 1") && Contains("--header yes"));
  CHECK(read_bytes(top, {.header = true}).matrix == "5 5 5; 6 6 6; 7 7 7");
  CHECK(read_bytes(top, {.header = false}).matrix == "0 1 2; 5 5 5; 6 6 6; 7 7 7");

  const char* side = "0,5,5,5\n1,6,6,6\n2,7,7,7\n";
  CHECK_THAT(refusal(side), Contains("--row-names yes"));
  CHECK(read_bytes(side, {.row_names = true}).matrix == "5 5 5; 6 6 6; 7 7 7");
  CHECK(read_bytes(side, {.row_names = false}).matrix == "0 5 5 5; 1 6 6 6; 2 7 7 7");

  const char* short_header = "a,b\n9,1,2\n5,3,4\n";
  CHECK_THAT(refusal(short_header), Contains("line 1: has 2 cells") && Contains("--row-names yes"));
  CHECK(read_bytes(short_header, {.row_names = true}).columns == "a|b");
  CHECK(read_bytes(short_header, {.row_names = false}).matrix == "9 1 2; 5 3 4");

  CHECK_THAT(refusal("bid,10,25\nlow,1,2\nhigh,3,4\n", {.header = true}), Contains("accepted: 1 2; 3 4"));
}

TEST_CASE("text columns and incomplete rows are dropped only on request") {
  const char* text = "town,x,y,remark\nAsh,1,2,\nElm,,4,new\nOak,5,NA,\nYew,7,8,old\n";
  CHECK_THAT(refusal(text, as_regression),
             Contains("column 1 ('town'), column 4 ('remark')") && Contains("--drop-text-columns") &&
                 Contains("2 rows with an empty or missing value in column 2 ('x'), column 3 ('y'), from line 3") &&
                 Contains("--drop-incomplete-rows"));
  ReadOptions options{.as = TableKind::robust_ls, .drop_text_columns = true};
  CHECK_THAT(refusal(text, options), Contains("--drop-incomplete-rows") && !Contains("--drop-text-columns"));
  options.drop_incomplete_rows = true;
  const Reading reading = read_bytes(text, options);
  CHECK(reading.matrix == "1 2; 7 8");
  CHECK(reading.target == 1);
  CHECK_THAT(reading.notes,
             Contains("dropped 2 columns") && Contains("dropped 2 rows") && Contains("target is column 3"));
  CHECK_THAT(refusal("x,y\n1,2\n3,4\n5,six\n", options), Contains("line 4: column 2 ('y'): 'six'"));
  CHECK_THAT(refusal("x,y\n1,\n,2\n", options), Contains("every row"));
  CHECK(read_bytes("x,y,z\n,,3\n1,2,3\n", options).matrix == "1 2 3");

  const char* game = ",a,b,remark\nup,1,2,checked\ndown,3,4,\n";
  CHECK_THAT(refusal(game), Contains("column 4 ('remark'), such as 'checked' on line 2; pass --drop-text-columns"));
  CHECK(read_bytes(game, {.drop_text_columns = true}).matrix == "1 2; 3 4");
}

TEST_CASE("the target is a name, or a number that counts the file's columns") {
  const auto with = [](const char* target) {
    return ReadOptions{.as = TableKind::robust_ls, .target = target, .drop_text_columns = true};
  };
  const char* text = "town,x,Y,z\nAsh,1,2,3\n";
  CHECK(read_bytes(text, with("x")).target == 0);
  CHECK(read_bytes(text, with("y")).target == 1);
  CHECK(read_bytes(text, with("3")).target == 1);
  CHECK_THAT(refusal(text, with("town")), Contains("column 1 ('town'), is not a column of data"));
  CHECK_THAT(refusal(text, with("0")), Contains("from 1 to 4 or one of the names 'town', 'x', 'Y', 'z'"));
  CHECK_THAT(refusal("x,x,y\n1,2,3\n", with("x")), Contains("columns 1 and 2 are both named 'x'"));
  CHECK_THAT(refusal("y\n1\n2\n", as_regression), Contains("needs a target and a feature"));
}

TEST_CASE("an option that does not apply is refused") {
  CHECK_THAT(refusal("1,2\n", {.target = "2"}), Contains("--target does not apply to a game"));
  CHECK_THAT(refusal("1,2\n", {.as = TableKind::robust_ls, .row_minimizes = true}),
             Contains("--row-minimizes does not"));
  CHECK_THAT(refusal("1,2\n", {.as = TableKind::robust_ls, .weight = "0.9"}), Contains("--weight is '0.9'"));
  CHECK_THAT(refusal("1,2\n", {.as = TableKind::robust_ls, .x_radius = "-1"}), Contains("--x-radius is '-1'"));
  CHECK_THAT(refusal("1 1:2\n", {.header = true}), Contains("--header does not apply"));
}

}  // namespace halpern::testing
