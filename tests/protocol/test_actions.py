"""Quick fixes and suggested steps."""

from editor_support import UTF8, EditorTest, edited

# The text, a part of its message, and the text after the first fix.
SLIPS = [
    ("def f (P Q : prop) = ‸P * Q", "is `**`", "def f (P Q : prop) = P ** Q"),
    ("def f (X : rv int) = ‸sure(X = 1) * sure(X = 2)", "is `**`", "def f (X : rv int) = sure(X = 1) ** sure(X = 2)"),
    ("def f (X Y : rv int) = ‸X ~ Unif 2 * Y ~ Unif 2", "`**`", "def f (X Y : rv int) = X ~ Unif 2 ** Y ~ Unif 2"),
    ("def f (X : rv int) = ‸X ~ Unif 2 * emp", "`**`", "def f (X : rv int) = X ~ Unif 2 ** emp"),
    ("def f (L K : rv loc) = ‸L |-> 1 * K |-> 2", "`**`", "def f (L K : rv loc) = L |-> 1 ** K |-> 2"),
    ("def f (X : rv int) = ‸X = 1", "outside `sure", "def f (X : rv int) = sure(X = 1)"),
    ("def f (X Y : rv int) = emp ** ‸X = Y", "outside `sure", "def f (X Y : rv int) = emp ** sure(X = Y)"),
    ("def f (X : rv int) = ‸0 < X <= abs (1 + 2) ** emp", "`sure(…)`",
     "def f (X : rv int) = sure(0 < X <= abs (1 + 2)) ** emp"),
    ("def f (X : rv int) = ‸X + 1 = 2", "`sure(…)`", "def f (X : rv int) = sure(X + 1 = 2)"),
    ("#check { emp } 1 { ‸(X : rv int). X = 1 }", "outside `sure", "#check { emp } 1 { (X : rv int). sure(X = 1) }"),
    ("def d = ‸Ber 2", "from 0 to 1", "def d = Ber (1/2)"),
    ("def d = ‸Ber (-1)", "from 0 to 1", "def d = Ber (0)"),
    ("def d = ‸Unif 0", "unspecified", "def d = Unif 1"),
    ("def 𝐝 = ‸1 − 2", "look-alike", "def 𝐝 = 1 - 2"),
    ("def d = fun (x : int) ⇒ ‸x", "look-alike", "def d = fun (x : int) => x"),
    ("def d‸\u200b= 1", "invisible", "def d = 1"),
    ("program p = ‸sample 1/2", "parentheses", "program p = sample (1/2)"),
    ("program p n = ‸sample 1/(n + 1)", "parentheses", "program p n = sample (1/(n + 1))"),
    ("program p r =\n  r := 1 // one\n  ‸r := 2", "`;`", "program p r =\n  r := 1; // one\n  r := 2"),
    ("program p r =\n  r := 1\n  ‸if r then 1", "`;`", "program p r =\n  r := 1;\n  if r then 1"),
    ("program p =\n  let a = 1\n  ‸let b = 2 in a", "`in`", "program p =\n  let a = 1 in\n  let b = 2 in a"),
    ("def f (x : int) = ‸x ~ Unif 2", "fixed value", "def f (x : rv int) = x ~ Unif 2"),
    ("def f (x y : int) = ‸x ~ Unif y", "fixed value", "def f (x : rv int) (y : int) = x ~ Unif y"),
    ("def f = exists x : list int. ‸x ~ Dirac []", "fixed value", "def f = exists x : rv (list int). x ~ Dirac []"),
    ("def f = exists x. ‸x ~ Unif 2", "fixed value", "def f = exists (x : rv _). x ~ Unif 2"),
    ("def f (X : rv int) = { sure(X = 1) } X { ‸X. sure(X = 1) }", "hides",
     "def f (X : rv int) = { sure(X = 1) } X { X'. sure(X' = 1) }"),
]


def proof(statement, steps):
    return f"theorem t {statement}\nproof\n{steps}\nqed\n"


class Actions(EditorTest):
    def actions(self, marked, **more):
        """The text after each action, by its title."""
        found = self.ask("codeAction", marked, **more)
        return {item["title"]: edited(self.document, item["edit"]["changes"][self.uri()]) for item in found}

    def test_each_slip_has_its_message_and_a_fix_that_mends_it(self):
        for capabilities in (None, UTF8):
            self.connect(capabilities)
            for marked, message, mended in SLIPS:
                with self.subTest(marked):
                    texts = list(self.actions(marked).values())
                    self.assertIn(message, self.client.settle(self.document)[0]["message"])
                    self.assertEqual(texts[:1], [mended])
                    self.assertEqual(self.problems(mended), [])

    def test_a_slip_in_a_step_is_mended_too(self):
        text = proof("(X : rv int) : sure(X = 1) |- emp", "  intro H\n  have G : {} by exact H\n  auto")
        self.assertIn(text.format("sure(X = 1)"), self.actions(text.format("‸X = 1")).values())

    def test_did_you_mean(self):
        goal = "(p : bool) (given : p) : p"
        for marked, wrong, right in [
                ("#check ‸lenght [1]", "lenght", "length"), ("def f (x : ‸Int) = x", "Int", "int"),
                ("program p counter = ‸countr", "countr", "counter"), ("#axioms ‸length_apend", "apend", "append"),
                (proof(goal, "  ‸exat given"), "exat", "exact"), (proof(goal, "  ‸exact givn"), "givn", "given"),
                (proof(goal, "  ‸have g := length_apend [1] [2]\n  auto"), "apend", "append")]:
            with self.subTest(marked):
                title, text = next(iter(self.actions(marked).items()))
                self.assertIn("Did you mean", title)
                self.assertEqual(text, marked.replace("‸", "").replace(wrong, right))
                self.assertEqual(self.problems(text), [])
        self.assertEqual(self.actions("#check ‸nothing_like_it"), {})

    def test_a_skeleton_has_a_bullet_for_each_goal(self):
        statement = "(p : bool) (h : p) : p /\\ p"
        for steps, filled in [("  split\n  ‸sorry", "  split\n  - sorry\n  - sorry"),
                              ("  ‸split // two", "  split // two\n  - sorry\n  - sorry"),
                              ("\tsplit\n‸", "\tsplit\n\t- sorry\n\t- sorry"),
                              ("  - ‸split", "  - split\n    - sorry\n    - sorry")]:
            for line_break in ("\n", "\r\n"):
                with self.subTest(steps=steps, line_break=line_break):
                    actions = self.actions(proof(statement, steps).replace("\n", line_break))
                    text = actions["Add a bullet for each of the 2 goals"]
                    self.assertEqual(text, proof(statement, filled).replace("\n", line_break))
                    self.assertEqual(self.problems(text), ["sorry", "sorry"])

    def test_every_suggested_step_works_as_its_title_says(self):
        for marked, expected in [
                (proof("(p : bool) (h : p) : p", "  ‸sorry"), "exact h"),
                (proof("(p : bool) : p -> p", "  ‸sorry"), "intro"),
                (proof("(p : bool) (h : p) : p /\\ p", "  split\n  - exact h\n  -‸"), "exact h"),
                (proof("(a b : list int) : length (a ++ b) = length a + length b", "  ‸left"), "exact length_append"),
                (proof(": { emp } flip { B. B ~ Ber (1/2) }", "‸"), "auto"),
                ("theorem t : 1 < 2 proof ‸sorry qed", "arith"), ("theorem t : 1 < 2\n‸proof\nqed", "auto")]:
            actions = self.actions(marked)
            self.assertIn(expected, [title.split("`")[1] for title in actions])
            for title, text in actions.items():
                with self.subTest(text):
                    left = [] if "no goal" in title else ["sorry" if "sorry" in marked else "unsolved-goals"]
                    self.assertEqual(self.problems(text), left)

    def test_nothing_is_suggested_where_nothing_is_missing_or_nothing_works(self):
        self.assertEqual(self.actions(proof("(p : bool) (h : p) : p", "  ‸exact h")), {})
        self.assertEqual(self.actions(proof("(p : bool) : p", "  ‸sorry")), {})
        self.assertEqual([title for title in self.actions(proof(": 1 + 1 = 2", "  ‸sorry")) if "eq_symm" in title], [])
        self.assertEqual(self.actions(proof(": true", "  ‸sorry"), context={"only": ["source.fixAll"]}), {})

    def test_an_internal_lemma_can_be_cited_but_is_not_suggested(self):
        statement = "(P : prop) : P |- emp ** P"
        self.assertEqual(self.problems(proof(statement, "  exact mode_deal_none")), [])
        titles = self.actions(proof(statement, "  ‸sorry"))
        self.assertTrue(titles)
        self.assertEqual([title for title in titles if "mode_" in title], [])

    def test_trying_steps_changes_no_goal_and_no_verdict(self):
        self.problems(proof("(p : bool) (h : p) : p", "  sorry"))
        before = self.client.goals(self.document, 2, 2)["rendered"], self.client.statistics()
        self.assertTrue(self.actions(proof("(p : bool) (h : p) : p", "  ‸sorry")))
        self.assertEqual((self.client.goals(self.document, 2, 2)["rendered"], self.client.statistics()), before)
        self.assertEqual([item["status"] for item in self.document.theorems], ["admitted"])
