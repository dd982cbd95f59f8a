if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.autoindent = true
vim.bo.indentexpr = "v:lua.require'amaryllis.indent'.of_line(v:lnum)"
vim.bo.indentkeys = "!^F,o,O,0=qed,0=proof,0=theorem ,0=lemma ,0=program ,0=def ,0=type ,0=axiom ,0=import "
  .. ",0=and ,0=#check,0=#compute,0=#eval,0=#find,0=#axioms,0=@"
vim.b.undo_indent = "setlocal autoindent< indentexpr< indentkeys<"
