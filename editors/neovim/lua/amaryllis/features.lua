-- The server's standard features, through Neovim's own client, alike in every version.
local config = require("amaryllis.config")

local M = {}

function M.format()
  ---@diagnostic disable-next-line: undefined-field -- Before 0.8.
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format()
end

---Newer versions set these options themselves, unless the user has.
---@param client vim.lsp.Client
---@param buffer integer
function M.on_attach(client, buffer)
  for _, option in ipairs({ "omnifunc", "tagfunc" }) do
    if vim.bo[buffer][option] == "" then
      vim.bo[buffer][option] = "v:lua.vim.lsp." .. option
    end
  end
  if config.options.inlay_hints and vim.lsp.inlay_hint then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  if config.options.on_attach then
    config.options.on_attach(client, buffer)
  end
end

return M
