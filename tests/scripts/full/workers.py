"""Locks, queues and pools of forked workers."""
import concurrent.futures
import multiprocessing
import multiprocessing.pool


def square(number):
    return number * number


def report(queue, lock):
    with lock:
        queue.put(2**100)


if __name__ == "__main__":
    lock, queue = multiprocessing.RLock(), multiprocessing.Queue()
    with lock, lock:
        worker = multiprocessing.Process(target=report, args=(queue, lock))
        worker.start()
        print(queue.empty())
    print(queue.get(), worker.join(), worker.exitcode)
    limit = multiprocessing.BoundedSemaphore(1)
    print(limit.acquire(), limit.acquire(timeout=0.01), limit.release(), limit.get_value())
    for kind in multiprocessing.Pool, multiprocessing.pool.ThreadPool:
        with kind(2) as pool:
            print(pool.map(square, range(6)))
    with concurrent.futures.ProcessPoolExecutor(2) as pool:
        print(sum(pool.map(square, range(100))))
