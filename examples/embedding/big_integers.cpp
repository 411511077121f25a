// GMP's integers as Python's, digit for digit.
#include <gmpxx.h>

#include <iostream>
#include <longhand/longhand.hpp>

template <>
struct longhand::Convert<mpz_class> {
    static IntDigits to_python(const mpz_class& number) {
        IntDigits result = {sgn(number) < 0,
                            std::vector<std::uint64_t>(mpz_sizeinbase(number.get_mpz_t(), 2) / 64 + 1)};
        mpz_export(result.digits.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, number.get_mpz_t());
        return result;
    }
    static mpz_class from_python(const IntDigits& given) {
        mpz_class number;
        mpz_import(number.get_mpz_t(), given.digits.size(), -1, sizeof(std::uint64_t), 0, 0, given.digits.data());
        return given.is_negative ? mpz_class(-number) : number;
    }
};

int main() {
    longhand::Interpreter py;
    py.def("next_prime", [](mpz_class number) {
        mpz_nextprime(number.get_mpz_t(), number.get_mpz_t());
        return number;
    });
    py.exec("print(next_prime(10**100) - 10**100)");
    std::cout << py.eval("-3**100").as<mpz_class>() << "\n";
}
