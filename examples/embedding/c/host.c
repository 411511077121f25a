/* A host in C:  cc host.c $(pkg-config --cflags --libs longhand-c) */
#include <longhand/longhand.h>
#include <stdio.h>

static longhand_value* scale(longhand_interpreter* py, longhand_value* const* arguments, size_t count, void* data) {
    int64_t number;
    if (count != 1) return longhand_raise("TypeError", "scale() takes one argument");
    if (longhand_to_int(arguments[0], &number) != LONGHAND_OK) return NULL;
    if (number < -1000 || number > 1000) return longhand_raise("ValueError", "too far to scale");
    return longhand_from_int(py, number * *(const int*)data);
}

/* Prints a result or the failure, and releases it. */
static void show(longhand_value* result) {
    longhand_value* text = result != NULL ? longhand_str(result) : NULL;
    if (text != NULL) {
        puts(longhand_to_text(text, NULL));
    } else {
        printf("%s, line %d: %s\n", longhand_error_type(), longhand_error_line(), longhand_error_message());
    }
    longhand_release(text);
    longhand_release(result);
}

int main(void) {
    int factor = 2;
    const longhand_options options = {.size = sizeof options, .max_memory = 16 << 20, .max_steps = 100000};
    longhand_interpreter* py = longhand_create(&options);
    if (py == NULL || longhand_register(py, "scale", scale, &factor, NULL) != LONGHAND_OK ||
        longhand_exec(py, "def power(n):\n    return scale(n) ** 20", "rules.py") != LONGHAND_OK) {
        fputs(longhand_error_traceback(), stderr);
        return 1;
    }
    longhand_value* power = longhand_get(py, "power");
    longhand_value* argument = longhand_from_int(py, 21);
    show(longhand_call(power, &argument, 1));
    show(longhand_eval(py, "power('many')"));
    show(longhand_eval(py, "power(5000)"));
    show(longhand_eval(py, "sum(range(10**12))"));
    longhand_release(argument);
    longhand_release(power);
    longhand_destroy(py);
    return 0;
}
