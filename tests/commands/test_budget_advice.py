"""A step that runs out of work advises `--budget` unless what it was to prove has a counterexample."""

from support import FolderTest, amaryllis

POWER = "(a + b + c + d + e + f) ^ 40"


class BudgetAdvice(FolderTest):
    def failure(self, statement, proof):
        path = self.write("a.amy", f"theorem t (a b c d e f : real) : {statement}\nproof\n  {proof}\nqed\n")
        lines = amaryllis("check", "--budget", "0.02", path).stdout.split("\n")
        [message] = [line for line in lines if "work budget" in line]
        return message

    def test_none_for_a_false_goal_claim_or_link(self):
        for statement, proof in [(f"{POWER} = 1", "ring"), (f"{POWER} = 1", "auto"),
                                 ("a = a", f"have one : {POWER} = 1 by auto"),
                                 ("a = a", f"calc a\n    = {POWER} by ring\n    = a")]:
            with self.subTest(proof=proof):
                message = self.failure(statement, proof)
                self.assertIn("the goal is false", message)
                self.assertNotIn("--budget", message)

    def test_advice_for_a_true_one(self):
        true = f"{POWER} = (f + e + d + c + b + a) ^ 40"
        for statement, proof in [(true, "ring"), ("a = a", f"have same : {true} by ring")]:
            with self.subTest(proof=proof):
                message = self.failure(statement, proof)
                self.assertIn("--budget", message)
                self.assertNotIn("false", message)
