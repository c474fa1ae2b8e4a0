"""Long lineages, and more records than fit in memory."""

import json


def test_a_lineage_of_a_thousand_steps(submit):
    program = """
        narrow, shuffled, joined = sc.range(4), sc.range(4).keyBy(bool), sc.emptyRDD()
        for _ in range(1000):
            narrow = narrow.map(lambda x: x + 1)
        for i in range(150):
            shuffled = shuffled.map(lambda pair: pair).reduceByKey(max, 1)
            joined = joined.union(sc.parallelize([i], 1))
        print(narrow.collect(), shuffled.collect(), joined.sum())
    """
    assert submit(program).stdout == "[1000, 1001, 1002, 1003] [(False, 0), (True, 3)] 11175\n"


def test_spilling_gives_the_same_answers(submit):
    program = """
        from collections import Counter
        from operator import add, itemgetter
        n = 150_000
        pair = lambda i: (f"key {i * 7919 % 60_000}", i)
        plain, pairs = list(map(pair, range(n))), sc.range(n).map(pair)
        sums, groups = Counter(), {}
        for key, value in plain:
            sums[key] += value
            groups.setdefault(key, []).append(value)
        totals = pairs.reduceByKey(add)
        assert sorted(totals.collect()) == sorted(sums.items())
        assert pairs.groupByKey().mapValues(list).collectAsMap() == groups
        assert pairs.keys().distinct().count() == len(sums)
        assert pairs.sortByKey(False).collect() == sorted(plain, key=itemgetter(0), reverse=True)
        joined = pairs.join(totals, 2).values().map(sum).sum()
        assert joined == sum(value + sums[key] for key, value in plain)
    """
    events = submit.folder / "events.jsonl"
    submit(program, flags=["--memory", "32MB", "--workers", "2", "--events", events])
    metrics = [json.loads(line).get("metrics", {}) for line in events.read_text().splitlines()]
    assert sum(1 for each in metrics if each.get("spillBytes")) >= 10
