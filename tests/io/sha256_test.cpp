#include "halpern/storage/sha256.hpp"

#include <catch2/catch.hpp>

TEST_CASE("SHA-256 gives the standard's examples, with and without the processor's help") {
  using halpern::detail::Sha256;
  for (const Sha256::Code code : {Sha256::Code::fastest, Sha256::Code::portable}) {
    Sha256 hash(code);
    CHECK(hash.digest() == "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
    hash.add("abc");
    CHECK(hash.digest() == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");

    Sha256 million(code);
    for (int piece = 0; piece < 10'000; ++piece) million.add(std::string(100, 'a'));
    CHECK(million.digest() == "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  }
}
