#include <iostream>

#include "halpern/version.hpp"

int main() { std::cout << "halpern " << halpern::version() << '\n'; }
