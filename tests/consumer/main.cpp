#include <evolute/core/version.hpp>
int main() { return evolute::version.empty(); }
