-- Unicode input: `\mu` becomes `μ`. No key is swallowed but a <Tab> that ends it. The keys go in as they are typed,
-- and the abbreviation is replaced afterwards, which for a macro or `.` is when the insertion ends.
local abbreviations = require("amaryllis.abbreviations")
local tab = require("amaryllis.tab")

local M = {}

local namespace = vim.api.nvim_create_namespace("amaryllis.unicode")

---The backslashes of this insertion, oldest first, each with what was typed after it.
---@type { mark: integer, typed: string }[]
local pending = {}

---The buffer, its changedtick and the cursor, just after the last symbol came by itself.
---@type integer[]?
local after_symbol

---@return integer row From 0.
---@return integer column
local function cursor()
  return vim.fn.line(".") - 1, vim.fn.col(".") - 1
end

---@param mark integer
---@return integer? row
---@return integer column
---@return string rest Of the line, from the mark.
local function place_of(mark)
  local row, column = unpack(vim.api.nvim_buf_get_extmark_by_id(0, namespace, mark, {}))
  return row, column or 0, row and vim.fn.getline(row + 1):sub(column + 1) or ""
end

---@param mark integer
---@return string? # The text from after the backslash to the cursor, if that is further on in its line.
local function up_to_cursor(mark)
  local row, column, rest = place_of(mark)
  local cursor_row, cursor_column = cursor()
  return row == cursor_row and column < cursor_column and rest:sub(2, cursor_column - column) or nil
end

---@return integer[]
local function state()
  return { vim.api.nvim_get_current_buf(), vim.b.changedtick, cursor() }
end

---@param mark integer
---@param typed string
local function replace(mark, typed)
  local row, column, rest = place_of(mark)
  local symbol, length = abbreviations.meaning(typed)
  if not row or not symbol or not vim.startswith(rest, "\\" .. typed:sub(1, length)) then
    return
  end
  local stop = column + 1 + length
  local cursor_row, cursor_column = cursor()
  local followers = vim.api.nvim_buf_get_extmarks(0, namespace, { row, stop }, { row, stop }, {})
  vim.api.nvim_buf_set_text(0, row, column, row, stop, { symbol })
  for _, follower in ipairs(followers) do -- The next backslash has lost its mark to the start of the symbol.
    vim.api.nvim_buf_set_extmark(0, namespace, row, column + #symbol, { id = follower[1], right_gravity = false })
  end
  if cursor_row == row and cursor_column > column then
    vim.api.nvim_win_set_cursor(0, { row + 1, column + #symbol + math.max(0, cursor_column - stop) })
  end
  after_symbol = cursor_row == row and cursor_column == stop and state() or nil
end

---Lean's users end an abbreviation with <Tab>, whether or not it has become a symbol by then.
---@return boolean # Whether there was one.
local function finish()
  M.settle(true)
  local has_ended = vim.deep_equal(after_symbol, state())
  after_symbol = nil
  return has_ended
end

---For InsertCharPre.
function M.note_key()
  for _, entry in ipairs(pending) do
    local typed = up_to_cursor(entry.mark)
    entry.typed = typed and typed .. vim.v.char or entry.typed
  end
  local row, column = cursor()
  if vim.v.char == "\\" and vim.fn.getline("."):sub(column, column) ~= "/" then -- `/\` is a conjunction.
    local mark = vim.api.nvim_buf_set_extmark(0, namespace, row, column, { right_gravity = false })
    table.insert(pending, { mark = mark, typed = "" })
    tab.borrow("abbreviation", finish)
  end
end

---Replaces the abbreviations that are complete. One that is mistyped waits for its correction.
---@param is_leaving? boolean The insertion ends, so none can grow any longer.
function M.settle(is_leaving)
  for index = #pending, 1, -1 do
    local entry = pending[index]
    local typed = up_to_cursor(entry.mark)
    entry.typed = typed and #typed < #entry.typed and typed or entry.typed
    if is_leaving or not typed or (abbreviations.meaning(entry.typed) and not abbreviations.can_grow(typed)) then
      replace(entry.mark, entry.typed)
      vim.api.nvim_buf_del_extmark(0, namespace, table.remove(pending, index).mark)
    end
  end
end

---For CmdlineChanged. Replaces the abbreviations that are complete, while the cursor is at the end.
function M.settle_command_line()
  local line = vim.fn.getcmdline()
  local last = line:match("\\([^\\]*)$")
  local expanded = last and not abbreviations.can_grow(last) and abbreviations.expanded(line) or line
  if expanded ~= line and vim.fn.getcmdpos() > #line then
    local keys = vim.api.nvim_replace_termcodes("<C-\\>e", true, false, true)
    vim.api.nvim_feedkeys(keys .. "v:lua.require'amaryllis.abbreviations'.expanded(getcmdline())\r", "in", false)
  end
end

return M
