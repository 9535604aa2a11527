import random

from brbdetail.calc.check import Check
from brbdetail.calc.terms import NUMBER
from brbdetail.designer.search.judge import Judge, Stage


def test_judges_that_share_findings_each_name_the_first_check_over_their_own_limits():
    rng, findings = random.Random(1), {}
    subjects = [[Check(id, "", "", rng.uniform(0.5, 1.3), 1.0, NUMBER) for id in "abcd"] for _ in range(20)]
    for _ in range(50):
        allowed = {id: rng.choice([0.9, 1.1, 1.2, 9.0]) for id in rng.sample("abcd", rng.randrange(4))}
        judge, slack = Judge(allowed, findings), rng.choice([1.0, 1.015])
        for number, checks in enumerate(subjects):
            first = next((c.id for c in checks if c.demand > slack * allowed.get(c.id, 1)), None)
            refusal = judge.refusal(Stage.ENDS, number, checks.copy, slack)
            assert (refusal and refusal.check_id) == first
