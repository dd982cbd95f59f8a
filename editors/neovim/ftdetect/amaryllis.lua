if vim.fn.has("nvim-0.8") == 1 then
  vim.filetype.add({ extension = { amy = "amaryllis" } })
else
  vim.cmd("autocmd BufRead,BufNewFile *.amy setlocal filetype=amaryllis")
end
