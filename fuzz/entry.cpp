// libFuzzer's entry to every reader. The variable FUZZ_FILE is the name that the bytes stand for, and so picks the
// parser: "input.nfg", say. The last byte picks the options.

#include "fuzz/harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace halpern;
  static const char* const name = std::getenv("FUZZ_FILE");
  fuzz::ensure(name != nullptr);
  if (size == 0) return 0;
  const std::filesystem::path path = name;
  std::string bytes(data, data + size - 1);
  try {
    detail::Notes notes;
    if (path.extension() == ".checkpoint") {
      fuzz::fuzz_checkpoint(path, std::move(bytes));
    } else if (path.extension() == ".json") {
      fuzz::fuzz_solution({path, std::move(bytes), notes}, data[size - 1]);
    } else if (path.extension() == ".method") {
      fuzz::fuzz_method({path, std::move(bytes), notes});
    } else {
      fuzz::fuzz_problem({path, std::move(bytes), notes}, data[size - 1]);
    }
  } catch (const InputError& refusal) {
    fuzz::ensure(std::string_view(refusal.what()).find(": ") != std::string_view::npos);  // it names a place
  }
  return 0;
}
