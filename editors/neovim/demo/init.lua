-- The whole configuration of the demo's Neovim.
local plugin = vim.fn.fnamemodify(vim.env.AMARYLLIS_DEMO, ":h")
vim.o.runtimepath = vim.fn.escape(plugin, ",") .. "," .. vim.o.runtimepath
require("amaryllis").setup({ server = vim.env.AMARYLLIS })

vim.o.number = true
vim.o.linebreak = true
vim.o.breakat = " "
vim.o.breakindent = true
vim.o.breakindentopt = "shift:4"
vim.o.scrolloff = 3
vim.cmd("highlight clear SignColumn")
vim.o.statusline = " %t %m%=%l:%c "
vim.o.showtabline = 2
vim.o.tabline = [[ Break a step, then:  ]e error  K hover  \l list  \g goals  u undo  :qa! quit]]
vim.diagnostic.config({ update_in_insert = true, virtual_text = true })

vim.api.nvim_create_autocmd("BufWinEnter", {
  once = true,
  callback = function()
    vim.fn.search([[^proof\_s*\zs\S]])
  end,
})
