import pickle

from railground.calc.record import record, remembered


@record
class Span:
    top: float
    base: float = 1.0


def test_a_record_is_a_value_that_survives_the_way_to_a_worker():
    copy = pickle.loads(pickle.dumps(Span(0.5, 2.0)))
    assert (type(copy), copy.top, copy.base) == (Span, 0.5, 2.0)
    assert len({copy, Span(0.5, 2.0), Span(0.5)}) == 2


def test_a_result_is_remembered_for_that_object_and_those_arguments():
    calls = []

    @remembered
    def base(span, more=0):
        calls.append(more)
        return span.base + more

    span = Span(0)
    assert [base(span), base(span, 2), base(span), base(span, 2)] == [1, 3, 1, 3]
    assert calls == [0, 2]


def test_an_object_made_where_another_was_does_not_get_its_result():
    base = remembered(lambda span: span.base)
    assert [base(Span(0, n)) for n in range(2000)] == list(range(2000))
