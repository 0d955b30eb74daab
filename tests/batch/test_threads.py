import threading

from vigente.batch.threads import side_by_side


def test_work_handed_out_from_one_of_the_threads_stays_on_it():
    def threads_used(_):
        return {threading.get_ident(), *side_by_side(lambda _: threading.get_ident(), range(3))}

    [used] = side_by_side(threads_used, [0])
    assert len(used) == 1
