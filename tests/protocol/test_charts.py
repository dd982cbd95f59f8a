"""The bars that come with goals."""

from client import ServerTest

HALVES = [{"value": value, "probability": "1/2", "weight": 0.5} for value in ("true", "false")]


class Charts(ServerTest):
    def last_goal(self, statement, *steps):
        text = f"theorem t (B C : rv bool) (L : rv loc) (N : rv int) (p : real) : {statement}\nproof\n"
        client, document = self.opened(text + "".join(f"  {step}\n" for step in (*steps, "sorry")) + "qed\n")
        return client.goals(document, 2 + len(steps), 2)["goals"][0]

    def test_only_closed_laws_have_a_chart(self):
        goal = self.last_goal("B ~ Ber (1/2) ** C ~ Ber p ** L ~> Dirac 3 |- false", "intro (HB, HC, HL)")
        self.assertEqual(goal["charts"], [
            {"label": "B ~ Ber (1/2)", "bars": HALVES, "rest": "0"},
            {"label": "L ~> Dirac 3", "bars": [{"value": "3", "probability": "1", "weight": 1}], "rest": "0"}])

    def test_a_closed_conditioning_has_bars(self):
        goal = self.last_goal("B ~ Ber (1/2) ** C ~ Ber p |- false", "intro (HB, HC)", "condition B as b",
                              "condition C as c")
        self.assertEqual(goal["conditioned"], [
            {"text": "B = b", "distribution": "Ber (1/2)", "bars": HALVES, "rest": "0"},
            {"text": "C = c", "distribution": "Ber p"}])

    def test_a_long_support_is_cut_to_its_likeliest_values(self):
        law = "Dirac 0"
        for _ in range(4):
            law = f"bind ({law}) (fun n => dmap (fun b => if b then 2 * n + 1 else 2 * n) (Ber (2/3)))"
        chart, = self.last_goal(f"N ~ {law} |- false", "intro H")["charts"]
        self.assertEqual([int(bar["value"]) for bar in chart["bars"]], [1, 3, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15])
        self.assertEqual(chart["rest"], "7/81")
