// `longhand --debug-adapter`, driven by the protocol's own client.
const assert = require("node:assert/strict");
const {spawn} = require("node:child_process");
const {once} = require("node:events");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const {test} = require("node:test");
const {DebugClient} = require("@vscode/debugadapter-testsupport");

const PROGRAM = `import sys
class Point:
    def __init__(self, x):
        self.x = x

def double(n):
    result = n * 2
    return result

def main():
    total, points = 0, {"first": [Point(1)]}
    for n in range(5):
        total += double(n)
    try:
        int("x")
    except ValueError:
        pass
    print(total, sys.argv[1:], "\\u00e9")
    return 1 / (total - 20)

main()
`;

// Gives the body a client, and checks that the adapter ends well afterwards.
function session(title, source, body) {
    test(title, {timeout: 120000}, async (context) => {
        const folder = fs.mkdtempSync(path.join(os.tmpdir(), "longhand-"));
        const program = path.join(folder, "program.py");
        fs.writeFileSync(program, source);
        const adapter = spawn(process.env.LONGHAND, ["--debug-adapter"], {stdio: ["pipe", "pipe", "inherit"]});
        const ended = once(adapter, "exit");
        context.after(() => {
            adapter.kill();
            fs.rmSync(folder, {recursive: true});
        });
        const client = new DebugClient("", "", "longhand");
        client.connect(adapter.stdout, adapter.stdin);
        const output = {stdout: "", stderr: "", console: ""};
        client.on("output", (event) => output[event.body.category] += event.body.output);
        await Promise.all([once(client, "initialized"), client.initializeRequest()]);

        // Makes a request, and gives the reason, function and line of the next stop.
        async function stopAfter(command) {
            const [[event]] = await Promise.all([once(client, "stopped"), client.send(command, {threadId: 1})]);
            const [top] = (await client.stackTraceRequest({threadId: 1})).body.stackFrames;
            assert.equal(fs.realpathSync(top.source.path), fs.realpathSync(program));
            return [event.body.reason, top.name, top.line];
        }
        async function exitAfter(command) {
            const [[event]] = await Promise.all([once(client, "exited"), once(client, "terminated"), client.send(command, {})]);
            return event.body.exitCode;
        }
        const breakAt = async (...breakpoints) =>
            (await client.setBreakpointsRequest({source: {path: program}, breakpoints})).body.breakpoints;
        const evaluate = async (expression, frameId = 1) => (await client.evaluateRequest({expression, frameId})).body.result;

        await body({client, adapter, program, output, stopAfter, exitAfter, breakAt, evaluate});
        if (adapter.stdin.writable) await client.disconnectRequest();
        assert.deepEqual(await ended, [0, null]);
    });
}

session("breakpoints heed their conditions, counts and messages", PROGRAM, async (tools) => {
    await tools.client.launchRequest({program: tools.program, args: ["a b"]});
    await tools.client.setExceptionBreakpointsRequest({filters: []});
    const set = await tools.breakAt({line: 7, condition: "n == 3"}, {line: 8, hitCondition: "5"},
        {line: 13, logMessage: "at {n}"}, {line: 20}, {line: 99}, {line: 7, condition: "n =="});
    assert.deepEqual(set.map((point) => point.verified && point.line), [7, 8, 13, 21, false, false]);
    assert.deepEqual(await tools.stopAfter("configurationDone"), ["breakpoint", "<module>", 21]);
    assert.deepEqual(await tools.stopAfter("continue"), ["breakpoint", "double", 7]);
    assert.deepEqual([await tools.evaluate("n"), await tools.evaluate("total", 2)], ["3", "6"]);
    assert.deepEqual(await tools.stopAfter("continue"), ["breakpoint", "double", 8]);
    assert.equal(await tools.evaluate("n"), "4");
    assert.equal(await tools.exitAfter("continue"), 1);
    assert.equal(tools.output.console, "at 0\nat 1\nat 2\nat 3\nat 4\n");
    assert.equal(tools.output.stdout, "20 ['a b'] é\n");
    assert.match(tools.output.stderr, /ZeroDivisionError/);
});

session("it steps in, over and out", PROGRAM, async (tools) => {
    await tools.client.launchRequest({program: tools.program, stopOnEntry: true});
    await tools.breakAt({line: 13, hitCondition: "1"});
    assert.deepEqual(await tools.stopAfter("configurationDone"), ["entry", "<module>", 1]);
    assert.deepEqual(await tools.stopAfter("next"), ["step", "<module>", 2]);
    await tools.stopAfter("continue");
    const steps = [["stepIn", "double", 7], ["stepOut", "main", 13], ["next", "main", 12], ["next", "main", 13],
        ["next", "main", 12], ["next", "main", 13], ["stepIn", "double", 7], ["next", "double", 8], ["next", "main", 13]];
    for (const [command, name, line] of steps) assert.deepEqual(await tools.stopAfter(command), ["step", name, line]);
});

session("variables can be read and changed", PROGRAM, async ({client, ...tools}) => {
    await client.launchRequest({program: tools.program});
    await tools.breakAt({line: 18});
    await tools.stopAfter("configurationDone");
    const [locals] = (await client.scopesRequest({frameId: 1})).body.scopes;
    let found = locals;
    for (const name of ["points", "'first'", "0", "x"]) {
        const {variables} = (await client.variablesRequest({variablesReference: found.variablesReference})).body;
        found = variables.find((variable) => variable.name === name);
    }
    assert.deepEqual([found.value, found.type, found.variablesReference], ["1", "int", 0]);
    await client.setVariableRequest({variablesReference: locals.variablesReference, name: "total", value: "n + 1"});
    await tools.evaluate("total *= 2");
    assert.equal(await tools.evaluate("sum(total for _ in 'ab')"), "20");
    await assert.rejects(tools.evaluate("absent"), /NameError/);
    await assert.rejects(tools.evaluate("sys.exit()"), /SystemExit/);
    assert.equal(await tools.exitAfter("continue"), 0);
    assert.equal(tools.output.stdout, "10 [] é\n");
});

session("it stops at exceptions", PROGRAM, async ({client, ...tools}) => {
    await client.launchRequest({program: tools.program});
    await client.setExceptionBreakpointsRequest({filters: ["raised", "uncaught"]});
    assert.deepEqual(await tools.stopAfter("configurationDone"), ["exception", "main", 15]);
    for (const breakMode of ["always", "unhandled"]) {
        assert.deepEqual(await tools.stopAfter("continue"), ["exception", "main", 19]);
        assert.deepEqual((await client.exceptionInfoRequest({threadId: 1})).body,
            {exceptionId: "ZeroDivisionError", description: "division by zero", breakMode});
        assert.equal(await tools.evaluate("total"), "20");
    }
    assert.equal(await tools.exitAfter("continue"), 1);
});

const ENDLESS = "print('started')\nn = 0\nwhile True: n += 1\n";

session("an endless loop can be paused and ended", ENDLESS, async ({client, ...tools}) => {
    await client.launchRequest({program: tools.program});
    await Promise.all([once(client, "output"), client.configurationDoneRequest()]);
    assert.equal((await tools.stopAfter("pause"))[0], "pause");
    await client.continueRequest({threadId: 1});
    assert.equal(await tools.exitAfter("terminate"), 3);
});

session("the program ends when the editor goes", ENDLESS, async ({client, ...tools}) => {
    await client.launchRequest({program: tools.program, noDebug: true});
    await Promise.all([once(client, "output"), client.configurationDoneRequest()]);
    tools.adapter.stdin.end();
});

session("bad messages are refused", "", async ({client, ...tools}) => {
    await assert.rejects(client.launchRequest({program: tools.program + ".absent"}), /there is no program/);
    await assert.rejects(client.launchRequest({program: 1}), /must be of type str/);
    await assert.rejects(client.stackTraceRequest({threadId: 1}), /not stopped/);
    await assert.rejects(client.send("fly"), /not supported/);
    tools.adapter.stdin.write(Buffer.from("Content-Length: 2\r\n\r\n\xff{", "latin1"));
    await client.threadsRequest();
    assert.match(tools.output.console, /not JSON/);
    tools.adapter.stdin.end("Content-Length: -1\r\n\r\n");
});

const THREADED = `import threading, time
count, gate = 0, threading.Lock()
def spin():
    global count
    while True: count += 1
def double(n):
    return n * 2
def work(n):
    while count == 0: time.sleep(0.001)
    result = double(n)
    print(result)
gate.acquire()
threading.Thread(target=spin, daemon=True).start()
worker = threading.Thread(target=work, args=(21,))
worker.start()
worker.join()
print("joined")
`;

session("threads stop together, and a step stays in its thread", THREADED, async ({client, ...tools}) => {
    await client.launchRequest({program: tools.program});
    await tools.breakAt({line: 10}, {line: 17});
    assert.deepEqual(await tools.stopAfter("configurationDone"), ["breakpoint", "work", 10]);
    const count = await tools.evaluate("count");
    assert.equal(await tools.evaluate("time.sleep(0.05), gate.acquire(timeout=0.05), count"), `(None, False, ${count})`);
    await assert.rejects(tools.evaluate("gate.acquire()"), /would wait for ever/);
    for (const [command, name, line] of [["stepIn", "double", 7], ["stepIn", "work", 11]]) {
        assert.deepEqual(await tools.stopAfter(command), ["step", name, line]);
    }
    // No line of the script's is left in this thread, and the one that spins must not take the step.
    assert.deepEqual(await tools.stopAfter("stepIn"), ["breakpoint", "<module>", 17]);
    assert.equal(await tools.exitAfter("continue"), 0);
    assert.equal(tools.output.stdout, "42\njoined\n");
});

const WAITING = `import threading
def spin():
    print("started")
    while True: pass
worker = threading.Thread(target=spin)
worker.start()
worker.join()
`;

session("a thread can be paused and ended while the first one waits", WAITING, async ({client, ...tools}) => {
    await client.launchRequest({program: tools.program});
    await Promise.all([once(client, "output"), client.configurationDoneRequest()]);
    await Promise.all([once(client, "stopped"), client.pauseRequest({threadId: 1})]);
    await client.continueRequest({threadId: 1});
    assert.equal(await tools.exitAfter("terminate"), 3);
});

// The manual's own settings, sent as an editor sends them: it does not wait for `launch` to be answered.
const MANUAL = fs.readFileSync(require.resolve("../../docs/debugging.md"), "utf8");
const fromLua = (start) => JSON.parse(MANUAL.split(start)[1].match(/\{type.*\}/)[0]
    .replace(/(\w+) =/g, '"$1":').replace(/\{("[^"]*")\}/, "[$1]").replace(/\}\}$/, "}"));
const EDITORS = {
    "Neovim": [fromLua("dap.adapters.longhand"), fromLua("dap.configurations.python")],
    "VS Code": [JSON.parse(MANUAL.match(/```json([^`]*)```/)[1]).contributes.debuggers[0],
        JSON.parse(MANUAL.match(/add `(\{.*\})` to `launch.json`/)[1])],
};

for (const [editor, [adapter, configuration]] of Object.entries(EDITORS)) {
    session(`the set-up for ${editor} works`, PROGRAM, async ({client, ...tools}) => {
        assert.deepEqual([path.basename(adapter.command ?? adapter.program), ...adapter.args],
            ["longhand", ...tools.adapter.spawnargs.slice(1)]);
        await Promise.all([
            client.send(configuration.request, {...configuration, program: configuration.program.replace("${file}", tools.program)}),
            tools.breakAt({line: 7}), client.setExceptionBreakpointsRequest({filters: ["uncaught"]}), client.threadsRequest()]);
        assert.deepEqual(await tools.stopAfter("configurationDone"), ["breakpoint", "double", 7]);
    });
}
