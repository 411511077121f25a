// The answers that a host's -ffast-math, or products fused with sums, would change.
#include <longhand/longhand.hpp>

int main() {
    longhand::Interpreter().exec(R"(
import math
def check(huge, tiny, tenth):
    try:
        float(huge)
    except OverflowError:
        pass
    else:
        raise AssertionError("no overflow")
    assert math.isnan(math.inf * 0) and math.nan != math.nan
    assert tiny * 2 > 0
    assert (complex(tenth, tenth) * complex(tenth, tenth)).real == 0
check(10**400, 5e-324, 0.1)
)");
}
