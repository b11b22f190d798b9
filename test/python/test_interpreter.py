"""Lifetimes, threads and signals. Each runs in an interpreter of its own, which might crash."""

import pytest

# Every point of the circle is equally close, so this search would run for many minutes.
ENDLESS = """
circle = fc.make_trigonometric_curve([0, 0, 0], [(1e5, [2, 0, 0], [0, 2, 0])], (0, 1e3))
def endless(path):
    return fc.all_violations(path, fc.Sphere(1), 1 - 1e-8, tolerance=1e-9, budget=10**12)
"""


def test_objects_may_be_deleted_in_any_order(run_script):
    run_script("""
        import gc, itertools
        for order in itertools.permutations(range(5)):
            line = fc.Bezier([[0, 0, 3], [1, 0, 3]])
            tube = fc.Tube(fc.make_sub_curve(line, (0, 1)), 1, name="tube")
            world = fc.World([tube.moved([0, 0, 1])])
            batch = fc.closest_approach(np.zeros((2, 2, 3)), world)
            single = fc.closest_approach(fc.Bezier([[0, 0, 0]]), world)
            held = dict(enumerate([line, tube, world, batch, single]))
            del line, tube, world, batch, single
            for index in order:
                del held[index]
                litter = [fc.Sphere(9) for _ in range(3)]
                results = [held[3][1]] if 3 in held else []
                results += [held[4]] if 4 in held else []
                if 2 in held:
                    results.append(fc.closest_approach(fc.Bezier([[0, 0, 0]]), held[2]))
                for result in results:
                    assert abs(result.lower - 3) < 1e-5 and result.witness.object.name == "tube"
        gc.collect()
    """)


def test_allowed_shape_that_is_gone_excuses_no_other(run_script):
    run_script("""
        motion = fc.RobotMotion(fc.Robot([fc.Link("base", shapes=[fc.Sphere(1)])]))
        allowed = fc.AllowedCollisions([("base", fc.Sphere(1)) for _ in range(50)])
        for shape in [fc.Sphere(1) for _ in range(200)]:
            assert fc.check_clearance(motion, shape, allowed=allowed).verdict != fc.Verdict.CLEAR
    """)


def test_world_may_change_while_threads_ask(run_script):
    run_script("""
        from concurrent.futures import ThreadPoolExecutor
        ball = fc.Sphere(1, position=[3, 0, 0])
        world = fc.World(ball)
        def ask(_):
            return fc.closest_approach(np.zeros((50, 2, 3)), world).lower
        with ThreadPoolExecutor(3) as pool:
            futures = [pool.submit(ask, i) for i in range(300)]
            while not futures[-1].done():
                moved = ball.moved(rotation=[0, 0, 1, 1])
                world.replace(ball, moved)
                ball = moved
        assert np.allclose([future.result() for future in futures], 2, atol=1e-5)
    """)


@pytest.mark.parametrize("path", ["circle", "[circle] * 4"])
def test_ctrl_c_stops_long_work(run_script, path):
    # The timer's thread can only run if the search has let go of the GIL.
    printed = run_script(ENDLESS + f"""
import os, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    endless({path})
except KeyboardInterrupt:
    print(fc.check_clearance(circle, fc.Sphere(1, position=[9, 9, 9])).verdict)
""")
    assert printed == "Verdict.CLEAR\n"


def test_interpreter_may_end_while_a_daemon_thread_searches(run_script):
    run_script(ENDLESS + """
import threading, time
for path in (circle, [circle] * 4):
    threading.Thread(target=endless, args=(path,), daemon=True).start()
time.sleep(0.2)
""")


def test_batch_works_after_a_fork(run_script):
    run_script("""
        import multiprocessing
        def count_clear():
            return int(fc.check_clearance(np.ones((100, 2, 3)), fc.Sphere(1)).clear.sum())
        count_clear()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply(count_clear) == 100
    """)
