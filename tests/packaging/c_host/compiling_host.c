/* Asks for the compiled tier, and says whether there is one. */
#include <longhand/longhand.h>
#include <stdio.h>

int main(void) {
    const longhand_options options = {.size = sizeof options, .tier = longhand_compiled_tier()};
    puts(options.tier != NULL ? "compiles" : "interprets");
    return longhand_exec(longhand_create(&options), "assert sum([n for n in range(10**6)]) == 499999500000", NULL);
}
