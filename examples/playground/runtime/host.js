// What the WebAssembly imports, in the form of an Emscripten library. Each function hands on to the Host that
// worker/runtime.ts puts in the Module. A signature has `p` for a pointer or a size, which then arrives as a number.
/* global addToLibrary, Module, HEAPU8 */
addToLibrary({
    host_send__sig: "vipp",
    host_send: (outlet, text, size) => Module["host"].send(outlet, HEAPU8.subarray(text, text + size)),
    host_ask__sig: "iipp",
    host_ask: (inlet, name, size) => Module["host"].ask(inlet, HEAPU8.subarray(name, name + size)),
    host_take_answer__sig: "vp",
    host_take_answer: (target) => HEAPU8.set(Module["host"].takeAnswer(), target),
    host_sleep: (milliseconds) => Module["host"].world.sleep(milliseconds),

    // These take the place of Emscripten's own.
    emscripten_get_now: () => Module["host"].world.elapsed(),
    emscripten_date_now: () => Module["host"].world.date(),
    $randomFill__deps: [],
    $randomFill: (bytes) => Module["host"].world.fillRandom(bytes),
});
