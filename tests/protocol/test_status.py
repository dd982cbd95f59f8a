"""What a plugin shows of a proof: the status of each theorem, and the step and the error at the cursor."""

from client import ServerTest, change, span
from support import theorem


def statuses(document):
    return [(item["name"], item["status"]) for item in document.theorems]


class Theorems(ServerTest):
    def test_each_has_its_status_and_the_range_of_its_name(self):
        client, document = self.opened(theorem("a") + theorem("b", "sorry") + theorem("c", "exact g"))
        self.assertEqual(statuses(document), [("a", "proved"), ("b", "admitted"), ("c", "failed")])
        self.assertEqual(document.theorems[1]["range"], span(4, 8, 4, 9))
        client.edit(document, change((10, 8, 10, 9), "h"), change((0, 0, 0, 0), "\n"))
        client.settle(document)
        self.assertEqual(document.theorems[2], {"name": "c", "status": "proved", "range": span(9, 8, 9, 9)})

    def test_the_same_list_is_not_sent_again(self):
        client, document = self.opened("".join(theorem(f"t{i}") for i in range(600)))
        sent = len(client.params_of("amaryllis/theorems"))
        client.edit(document, change((2, 8, 2, 9), "(h)"))
        self.assertEqual(client.settle(document), [])
        self.assertEqual(len(client.params_of("amaryllis/theorems")), sent)

    def test_a_long_list_is_sent_as_changes(self):
        client, document = self.opened("".join(theorem(f"t{i}") for i in range(600)) + theorem("user", "exact t0"))
        lists = len(client.params_of("amaryllis/theorems"))
        for edit in [change((2, 2, 2, 9), "sorry"), change((8, 0, 8, 0), "\n" + theorem("new")),
                     change((40, 0, 2000, 0), "")]:
            client.edit(document, edit)
            client.settle(document)
            self.assertEqual(document.theorems, self.opened(document.text)[1].theorems)
            self.assertLess(len(client.params_of("amaryllis/theoremChanges")[-1]["theorems"]), 5)
        self.assertEqual(statuses(document)[-1], ("user", "admitted"))
        self.assertEqual(len(client.params_of("amaryllis/theorems")), lists)

    def test_a_theorem_without_a_proper_name(self):
        _, document = self.opened('theorem "a\\" : True\n' + theorem("b'"))
        self.assertEqual(statuses(document)[-1], ("b'", "proved"))


class Steps(ServerTest):
    def test_the_step_and_its_error_anywhere_on_the_line(self):
        client, document = self.opened(theorem("t", "exact g // no"))
        for character in (0, 2, 5, 9, 14):
            result = client.goals(document, 2, character)
            self.assertEqual(result["step"], span(2, 2, 2, 9))
            self.assertEqual(result["error"], document.diagnostics[0]["message"])

    def test_a_good_step_has_no_error(self):
        client, document = self.opened(theorem("t"))
        self.assertNotIn("error", client.goals(document, 2, 4))

    def test_an_open_goal_at_qed(self):
        client, document = self.opened(theorem("t", ""))
        result = client.goals(document, 3, 1)
        self.assertNotIn("step", result)
        self.assertIn("leaves a goal open", result["error"])
