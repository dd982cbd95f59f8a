-- Expands the snippet that is named before the cursor.
local data = require("amaryllis.data")

local M = {}

local FIELD = "%${%d:([^}]*)}"

---For versions without `vim.snippet`: the fields keep their sample text, and the cursor ends the first.
---@param body string[]
local function insert_plainly(body)
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local indent = vim.fn.getline("."):match("^%s*")
  local lines, cursor = {}, nil
  for index, line in ipairs(body) do
    line = (index > 1 and indent or "") .. line
    local start, _, sample = line:find(FIELD)
    cursor = cursor or start and { row + index, (index == 1 and column or 0) + start - 1 + #sample }
    lines[index] = line:gsub(FIELD, "%1")
  end
  vim.api.nvim_buf_set_text(0, row, column, row, column, lines)
  vim.api.nvim_win_set_cursor(0, cursor)
end

---In Insert mode. With no such snippet, the key does what it does elsewhere.
function M.expand()
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local word = vim.fn.matchstr(vim.fn.getline("."):sub(1, column), [[\k*$]])
  local snippet = data.get("snippets")[word]
  if not snippet then
    return vim.api.nvim_feedkeys("\29", "in", false)
  end
  vim.api.nvim_buf_set_text(0, row, column - #word, row, column, {})
  vim.api.nvim_win_set_cursor(0, { row + 1, column - #word })
  if vim.snippet then
    vim.snippet.expand(table.concat(snippet.body, "\n"))
  else
    insert_plainly(snippet.body)
  end
end

return M
