"""Diagnostics, goals and hovers as a document is edited."""

import random

from client import ServerTest, at, change, places
from support import theorem

BREAK_FIRST = change((2, 8, 2, 9), "g")
MEND_FIRST = change((2, 8, 2, 9), "h")


def named(hypotheses):
    return [(item["name"], item["text"]) for item in hypotheses]


class Diagnostics(ServerTest):
    def test_breaking_a_step_marks_it_alone_and_undoing_clears_it(self):
        client, document = self.opened(theorem("first") + theorem("second") + theorem("third", "exact g"))
        later = ("step-failed", 10, 2, 10, 9)
        self.assertEqual(places(document.diagnostics), [later])
        client.edit(document, BREAK_FIRST)
        self.assertEqual(places(client.settle(document)), [("step-failed", 2, 2, 2, 9), later])
        self.assertEqual(named(client.goals(document, 2, 2)["goals"][0]["pure"]), [("h", "p"), ("g", "q")])
        client.edit(document, MEND_FIRST)
        self.assertEqual(places(client.settle(document)), [later])

    def test_each_kind_of_error_is_marked_in_its_place(self):
        client, document = self.opened('import "nowhere.amy"\n')
        [missing] = document.diagnostics
        self.assertIn("nowhere.amy", missing["message"])
        self.assertEqual(places([missing])[0][1::2], (0, 0))
        client.edit(document, {"text": "def a : int = 1 + )\ndef b : int = true\n" + theorem("t", "exact g")})
        starts = [(item["severity"], *places([item])[0][1:3]) for item in client.settle(document)]
        self.assertEqual(starts, [(1, 0, 18), (1, 1, 14), (1, 4, 2)])

    def test_sorry_is_a_warning(self):
        _, document = self.opened(theorem("t", "sorry"))
        self.assertEqual(places(document.diagnostics), [("sorry", 2, 2, 2, 7)])
        self.assertEqual(document.diagnostics[0]["severity"], 2)

    def test_closing_clears_the_diagnostics(self):
        client, document = self.opened(theorem("t", "exact g"))
        client.close(document)
        client.wait_until(lambda: not client.closing)
        self.assertEqual(client.settle(client.open(document.uri, theorem("t"))), [])

    def test_a_theorem_does_not_outlive_its_definition(self):
        client, document = self.opened("def f (p q : bool) : bool = p\n"
                                       "theorem t (p q : bool) (h : p) : f p q\nproof\n  unfold f\n  exact h\nqed\n")
        self.assertEqual(document.diagnostics, [])
        client.edit(document, change((0, 28, 0, 29), "q"))
        self.assertEqual(places(client.settle(document)), [("refuted", 1, 8, 1, 9), ("step-failed", 4, 2, 4, 9)])

    def test_random_edits_end_where_a_fresh_start_does(self):
        text = "def f (n : int) : int = n + 1\n" + theorem("a") + theorem("b", "exact a") + theorem("c", "sorry")
        pieces = ["", "", "\n", "\r\n", " ", "𝔼", "∗", "/*", "*/", "//", "qed", "proof", "def ", "h", "(", theorem("d")]
        client, fresh_client = self.start(), self.start()
        for seed in range(25):
            chance = random.Random(seed)
            document = client.open(self.uri(f"{seed}.amy"), text)
            for _ in range(6):
                line, column = chance.randrange(14), chance.randrange(12)
                where = (line, column, line + (chance.random() < 0.2), column + chance.randrange(3))
                client.edit(document, change(where, chance.choice(pieces)))
                if chance.random() < 0.7:
                    client.settle(document)
            fresh = fresh_client.open(document.uri, document.text)
            self.assertEqual(client.settle(document), fresh_client.settle(fresh), document.text)


class Rechecking(ServerTest):
    def work_of(self, client, document, *changes):
        before = client.statistics()
        client.edit(document, *changes)
        client.settle(document)
        after = client.statistics()
        return {key: after[key] - before[key] for key in after}

    def test_one_edit_among_1000_theorems_rechecks_one_proof(self):
        client, document = self.opened(theorem("t0") + "".join(theorem(f"t{i}", "exact t0") for i in range(1, 1000)))
        self.assertEqual((document.diagnostics, client.statistics()["proofsRun"]), ([], 1000))
        for index in (0, 500, 999):
            line = 4 * index + 2
            step = document.text.split("\n")[line]
            self.assertEqual(self.work_of(client, document, change((line, 8, line, 99), "g"))["proofsRun"], 1)
            errors = [item for item in document.diagnostics if item["severity"] == 1]
            self.assertEqual(places(errors), [("step-failed", line, 2, line, 9)])
            self.assertLessEqual(self.work_of(client, document, change((line, 0, line, 99), step))["proofsRun"], 1)
            self.assertEqual(document.diagnostics, [])

    def test_moving_text_rechecks_nothing_and_is_still_reported(self):
        client, document = self.opened(theorem("a") + theorem("b", "exact g"))
        for changes in [[change((0, 0, 0, 0), "// moved\n\n")], [], [{"text": "// moved\n\n" + document.text}]]:
            self.assertEqual(self.work_of(client, document, *changes), {"headersElaborated": 0, "proofsRun": 0})
            self.assertEqual(places(document.diagnostics), [("step-failed", 8, 2, 8, 9)])


class Goals(ServerTest):
    TEXT = "theorem t (p q : bool) (h : p) : q -> p\nproof\n  intro g\n  exact h\nqed\n"

    def test_before_and_after_a_step(self):
        client, document = self.opened(self.TEXT)
        before = client.goals(document, 2, 2)
        self.assertEqual(client.goals(document, 2, 0), before)
        self.assertEqual(before["goals"][0]["conclusion"], "q -> p")
        after = client.goals(document, 2, 3)
        self.assertEqual(after["goals"], [{
            "variables": [{"name": "p", "text": "bool"}, {"name": "q", "text": "bool"}],
            "pure": [{"name": "h", "text": "p"}, {"name": "g", "text": "q", "changed": True}],
            "persistent": [], "spatial": [], "conditioned": [], "conclusion": "p", "conclusionChanged": True,
            "charts": []}])
        self.assertIn("g : q", after["rendered"])
        self.assertEqual(client.goals(document, 3, 9)["goals"], [])

    def test_a_conclusion_is_marked_only_where_the_last_step_changed_it(self):
        client, document = self.opened("theorem t (P Q : prop) : P ** Q |- (Q ** P) /\\ (P ** Q)\nproof\n"
                                       "  intro (HP, HQ)\n  split\n  frame HQ\n  have h : true by auto\n  sorry\nqed\n")
        self.assertEqual([[goal.get("conclusionChanged") for goal in client.goals(document, line, 2)["goals"]]
                          for line in range(2, 7)], [[None], [True], [True, True], [True, None], [None, None]])

    def test_outside_a_proof(self):
        client, document = self.opened(self.TEXT)
        self.assertIsNone(client.goals(document, 0, 3))

    def test_asked_before_the_proof_is_checked(self):
        client = self.start()
        self.assertEqual(client.goals(client.open(self.uri(), self.TEXT), 3, 2)["goals"][0]["conclusion"], "p")

    def test_a_step_that_was_just_deleted(self):
        client, document = self.opened(self.TEXT)
        request_id, data = client.request_frame("amaryllis/goals", at(document, 3, 5))
        client.send(data + client.edit_frame(document, {"text": ""}))
        self.assertIsNone(client.response(request_id)["result"])

    def test_a_huge_goal_is_cut(self):
        items = " + ".join(["1234567890"] * 9000)
        client, document = self.opened(f"theorem t (n : int) : n = {items}\nproof\n  sorry\nqed\n")
        conclusion = client.goals(document, 2, 2)["goals"][0]["conclusion"]
        self.assertRegex(conclusion, r"^n\s+=")
        self.assertIn("…", conclusion)
        self.assertLess(len(conclusion), len(items))


class Hover(ServerTest):
    TEXT = "/// [Run](command:x) <b>it</b> ```\ndef twice (n : int) : int = 2 * n\n#check twice\n"

    def test_a_name_shows_its_type_and_its_doc_comment_as_text(self):
        client, document = self.opened(self.TEXT)
        hover = client.hover(document, 2, 8)
        self.assertEqual(places([{"code": "", **hover}]), [("", 2, 7, 2, 12)])
        self.assertEqual(hover["contents"]["kind"], "markdown")
        self.assertRegex(hover["contents"]["value"], r"^```amaryllis\n.*twice.*int.*\n```\n")
        self.assertIn(r"\[Run\](command:x) \<b>it\</b> \`\`\`", hover["contents"]["value"])

    def test_a_client_without_markdown(self):
        plain = {"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}
        client, document = self.opened(self.TEXT, capabilities=plain)
        contents = client.hover(document, 2, 8)["contents"]
        self.assertEqual(contents["kind"], "plaintext")
        self.assertIn("[Run](command:x) <b>it</b>", contents["value"])

    def test_a_step_shows_its_goal(self):
        client, document = self.opened(theorem("t"))
        self.assertIn("g : q", client.hover(document, 2, 3)["contents"]["value"])

    def test_nothing_to_show(self):
        client, document = self.opened(self.TEXT)
        self.assertIsNone(client.hover(document, 3, 0))
