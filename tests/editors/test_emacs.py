"""The manual's major mode, in real Emacs."""

import re
import shutil
import subprocess

from support import PATIENCE_SECONDS, ROOT, FolderTest

SOURCE = "/* a /* b */ c */\ntheorem t (p : bool) : p /\\ p -> p\nproof\n  auto // easy\nqed\n"


class Emacs(FolderTest):
    def after(self, commands):
        """The text of a file after the commands."""
        if not shutil.which("emacs"):
            self.skipTest("there is no emacs on PATH")
        manual = (ROOT / "docs" / "install.md").read_text(encoding="utf-8")
        init = self.write("init.el", re.search(r"```elisp\n(.*?)```", manual, re.DOTALL)[1])
        script = f"""(progn (remove-hook 'amaryllis-mode-hook #'eglot-ensure) (find-file "a.amy")
                            {commands} (princ (buffer-string)))"""
        self.write("a.amy", SOURCE)
        return subprocess.run(["emacs", "-Q", "--batch", "-l", init, "--eval", script], cwd=self.folder, check=True,
                              stdout=subprocess.PIPE, text=True, timeout=PATIENCE_SECONDS).stdout

    def test_lines_are_commented_and_uncommented(self):
        toggle = '(goto-char 1) (search-forward "theorem") (comment-line 3)'
        self.assertEqual(len(re.findall("^// ", self.after(toggle), re.MULTILINE)), 3)
        self.assertEqual(self.after(toggle + toggle), SOURCE)

    def test_block_comments_nest(self):
        self.assertEqual(self.after("(forward-comment 1) (delete-region 1 (point))"), SOURCE[SOURCE.index("\n"):])
