"""What editors show of particular steps: the names that `set` and `choose` bind, and closed premises."""

import re

from editor_support import EditorTest, edited

PURE = """theorem t (f : int -> int) (n : int) (onto : forall y. exists x. f x = y) : exists k. f k = n * n
proof
  set square := n * n with is_square
  choose back inverse using onto
  witness back square
  have again : square = n * n by exact is_square
  exact inverse
qed
"""

IN_MODE = """theorem t (L : rv loc) (f : int -> int) (n : int) (onto : forall y. exists x. f x = y) :
  L |-> n * n |- exists k. L |-> f k
proof
  intro Cell
  set square := n * n with is_square at Cell
  choose back inverse using onto
  witness back square
  have again : square = n * n by exact is_square
  rewrite inverse
  exact Cell
qed
"""

CLOSING = """theorem t (f : int -> int) (n : int) (zero : forall k. 0 <= k -> f k = 0) (pos : 0 < n) : f n {}
proof
  rew‸rite zero
  auto
qed
"""


def marked(text, before):
    return text.replace(before, before + "‸", 1)


class Steps(EditorTest):
    def goals_at(self, text):
        cursor = self.load(text)["position"]
        return self.client.goals(self.document, cursor["line"], cursor["character"])

    def hover(self, text):
        contents = self.ask("hover", text)["contents"]
        return contents if isinstance(contents, str) else contents["value"]

    def test_bound_names_are_renamed_with_their_uses(self):
        for text in (PURE, IN_MODE):
            self.assertEqual(self.problems(text), [])
            for before, name in [("set ", "square"), ("with ", "is_square"), ("choose ", "back"),
                                 ("choose back ", "inverse"), ("witness ", "back"), ("using ", "onto")]:
                with self.subTest(name=name, before=before):
                    edit = self.ask("rename", marked(text, before), newName="other")
                    self.assertEqual(edited(self.document, edit["changes"][self.document.uri]),
                                     re.sub(rf"\b{name}\b", "other", text))

    def test_bound_names_have_hovers(self):
        for text in (PURE, IN_MODE):
            for before, shown in [("set ", "square : int"), ("witness back ", "square : int"),
                                  ("choose ", "back : int -> int"), ("by exact ", "square = n * n"),
                                  ("choose back ", "f (back y) = y"), ("using ", "exists x")]:
                with self.subTest(before=before):
                    self.assertIn(shown, self.hover(marked(text, before)))

    def test_the_steps_and_their_names_are_completed(self):
        for text in (PURE, IN_MODE):
            for before, label in [("  se", "set"), ("  cho", "choose"), ("using on", "onto"), ("witness ba", "back"),
                                  ("witness back sq", "square"), ("by exact is_", "is_square")]:
                with self.subTest(before=before):
                    items = self.ask("completion", marked(text, before))["items"]
                    self.assertIn(label, [item["label"] for item in items])

    def test_a_step_names_the_premises_that_it_closed(self):
        for conclusion in ("< 1", "= 0"):
            self.assertIn("the premise `0 <= n` was closed at once", self.hover(CLOSING.format(conclusion)))

    def test_the_goals_after_a_step_name_them_too(self):
        for conclusion in ("< 1", "= 0"):
            text = CLOSING.format(conclusion).replace("‸", "")
            after = self.goals_at(marked(text, "rewrite zero"))
            self.assertEqual(after["remark"], "In the last step, the premise `0 <= n` was closed at once.")
            self.assertIn(after["remark"], after["rendered"])
            self.assertNotIn("remark", self.goals_at(marked(text, "proof\n  ")))
