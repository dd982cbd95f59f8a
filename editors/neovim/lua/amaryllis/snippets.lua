-- Expands the snippet that is named before the cursor.
local data = require("amaryllis.data")
local indent = require("amaryllis.indent")
local tab = require("amaryllis.tab")

local M = {}

local FIELD = "%${%d:([^}]*)}"

local namespace = vim.api.nvim_create_namespace("amaryllis.snippets")

---Selects the next field, unless the user has left the snippet. Each still has its sample text.
---@param start integer The mark at the start of the snippet.
---@param fields { mark: integer, sample: string }[]
---@return boolean
local function select_next(start, fields)
  local field = table.remove(fields, 1)
  local row, column = unpack(field and vim.api.nvim_buf_get_extmark_by_id(0, namespace, field.mark, {}) or {})
  local first_row, line = vim.api.nvim_buf_get_extmark_by_id(0, namespace, start, {})[1], vim.fn.line(".") - 1
  if not row or line < first_row or line > row then
    vim.api.nvim_buf_clear_namespace(0, namespace, 0, -1)
    return false
  elseif not vim.startswith(vim.fn.getline(row + 1):sub(column + 1), field.sample) then
    return select_next(start, fields)
  end
  local last = column + #field.sample + (vim.o.selection == "exclusive" and 1 or 0)
  local keys = ("<Esc><Cmd>call cursor(%d, %d)<CR>v<Cmd>call cursor(0, %d)<CR><C-g>"):format(row + 1, column + 1, last)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "in", false)
  return true
end

---For versions in which <Tab> does not lead through the fields of `vim.snippet`.
---@param body string[]
local function insert_with_fields(body)
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local margin = vim.fn.getline("."):match("^%s*")
  local lines, fields = {}, {}
  for index, line in ipairs(body) do
    line = (index > 1 and margin or "") .. line
    for start, sample in line:gmatch("()" .. FIELD) do
      local before = line:sub(1, start - 1):gsub(FIELD, "%1")
      table.insert(fields, { row = row + index - 1, column = (index == 1 and column or 0) + #before, sample = sample })
    end
    lines[index] = line:gsub(FIELD, "%1")
  end
  vim.api.nvim_buf_clear_namespace(0, namespace, 0, -1)
  vim.api.nvim_buf_set_text(0, row, column, row, column, lines)
  for _, field in ipairs(fields) do
    field.mark = vim.api.nvim_buf_set_extmark(0, namespace, field.row, field.column, {})
  end
  local start = vim.api.nvim_buf_set_extmark(0, namespace, row, column, { right_gravity = false })
  vim.api.nvim_win_set_cursor(0, { row + 1, column })
  select_next(start, fields)
  tab.borrow("snippet", function()
    return select_next(start, fields)
  end)
end

---@param before string The line, up to the word.
---@return boolean
local function starts_step(before)
  return indent.is_in_proof(vim.fn.line(".")) and (before:match("^[%s-]*$") or before:match("%sby%s+$")) ~= nil
end

---In Insert mode. With no such snippet, the key does what it does elsewhere.
function M.expand()
  local row, column = vim.fn.line(".") - 1, vim.fn.col(".") - 1
  local word = vim.fn.matchstr(vim.fn.getline("."):sub(1, column), [[\k*$]])
  local snippet = data.get("snippets")[word]
  if not snippet then
    return vim.api.nvim_feedkeys("\29", "in", false)
  elseif word == "cond" and starts_step(vim.fn.getline("."):sub(1, column - #word)) then
    return vim.api.nvim_feedkeys("ition", "in", false) -- No assertion can stand here, so the step is meant.
  end
  local before = vim.fn.getline("."):sub(1, column - #word)
  local start = snippet.place == "declaration" and before:match("^%s*$") and 0 or #before
  vim.api.nvim_buf_set_text(0, row, start, row, column, {})
  vim.api.nvim_win_set_cursor(0, { row + 1, start })
  if vim.fn.has("nvim-0.11") == 1 then
    vim.snippet.expand((table.concat(snippet.body, "\n"):gsub("%${0:", "${9:"))) -- It would not select field 0.
  else
    insert_with_fields(snippet.body)
  end
end

return M
