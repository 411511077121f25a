"""Sockets and asyncio, over the loopback address."""
import asyncio
import errno
import selectors
import socket

with socket.create_server(("127.0.0.1", 0)) as server, socket.create_connection(server.getsockname()) as client:
    accepted, peer = server.accept()
    with accepted, selectors.DefaultSelector() as selector:
        selector.register(accepted, selectors.EVENT_READ, "data")
        print(peer == client.getsockname(), selector.select(0))
        accepted.settimeout(0.01)
        try:
            accepted.recv(1)
        except TimeoutError as error:
            print(error)
        accepted.settimeout(None)
        client.sendmsg([b"one ", b"two"])
        print([key.data for key, _ in selector.select()], accepted.recv(7, socket.MSG_WAITALL))
with socket.socket() as unused, socket.socket() as client:
    unused.bind(("127.0.0.1", 0))
    print(errno.errorcode[client.connect_ex(unused.getsockname())])


async def shout(reader, writer):
    async for line in reader:
        writer.write(line.upper())
    writer.close()


async def ask(address, word):
    reader, writer = await asyncio.open_connection(*address)
    writer.write(word * 50_000 + b"\n")
    writer.write_eof()
    reply = await reader.read()
    writer.close()
    await writer.wait_closed()
    return reply[:2], len(reply)


async def main():
    async with await asyncio.start_server(shout, "127.0.0.1", 0) as server:
        print(await asyncio.gather(*[ask(server.sockets[0].getsockname(), word) for word in (b"a", b"b", b"c")]))
    try:
        async with asyncio.timeout(0.01), asyncio.TaskGroup() as group:
            sleeper = group.create_task(asyncio.sleep(600))
    except TimeoutError:
        print("cancelled", sleeper.cancelled())
    print(await asyncio.to_thread(pow, 2, 100))
    child = await asyncio.create_subprocess_exec("tr", "a-z", "A-Z", stdin=-1, stdout=-1)
    print(await child.communicate(b"child"), child.returncode)


asyncio.run(main())
