if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.cmd([[
  setlocal commentstring=//\ %s comments=s1:/*,mb:*,ex:*/,:///,://
  setlocal formatoptions-=t formatoptions+=cqj
  setlocal expandtab shiftwidth=2 softtabstop=2
  setlocal iskeyword+=' suffixesadd=.amy matchpairs+=⌈:⌉
]])
vim.b.match_words = [[\<proof\>:\<qed\>,\<match\>:\<with\>:\<end\>]]
vim.b.undo_ftplugin = "setlocal commentstring< comments< formatoptions< expandtab< shiftwidth< softtabstop<"
  .. " iskeyword< suffixesadd< matchpairs< | unlet! b:match_words"

if vim.fn.has("nvim-0.7") == 0 then
  vim.notify("Amaryllis: checking proofs needs Neovim 0.7 or later", vim.log.levels.ERROR)
  return
end
if vim.lsp.foldexpr then -- Takes effect only for those who set 'foldmethod' to "expr".
  vim.cmd("setlocal foldexpr=v:lua.vim.lsp.foldexpr()")
  vim.b.undo_ftplugin = vim.b.undo_ftplugin .. " | setlocal foldexpr<"
end
require("amaryllis").attach(vim.api.nvim_get_current_buf())
vim.b.undo_ftplugin = vim.b.undo_ftplugin .. " | call v:lua.require'amaryllis'.detach(bufnr())"
