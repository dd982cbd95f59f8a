-- Unicode input: `\mu` becomes `μ`. No key is mapped or swallowed. The keys go in as they are typed, and the
-- abbreviation is replaced afterwards, which for a macro or `.` is when the insertion ends.
local data = require("amaryllis.data")

local M = {}

local namespace = vim.api.nvim_create_namespace("amaryllis.unicode")

---The backslashes of this insertion, oldest first, each with what was typed after it.
---@type { mark: integer, typed: string }[]
local pending = {}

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

---@param typed string
---@return boolean
local function can_grow(typed)
  for name in pairs(data.get("abbreviations")) do
    if #name > #typed and vim.startswith(name, typed) then
      return true
    end
  end
  return false
end

---@param typed string
---@return string? # The longest abbreviation that it starts with.
local function name_in(typed)
  local longest
  for name in pairs(data.get("abbreviations")) do
    longest = vim.startswith(typed, name) and #name > #(longest or "") and name or longest
  end
  return longest
end

---@param mark integer
---@param name string
local function replace(mark, name)
  local row, column, rest = place_of(mark)
  if not row or not vim.startswith(rest, "\\" .. name) then
    return
  end
  local symbol, stop = data.get("abbreviations")[name], column + 1 + #name
  local cursor_row, cursor_column = cursor()
  vim.api.nvim_buf_set_text(0, row, column, row, stop, { symbol })
  if cursor_row == row and cursor_column > column then
    vim.api.nvim_win_set_cursor(0, { row + 1, column + #symbol + math.max(0, cursor_column - stop) })
  end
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
  end
end

---Replaces the abbreviations that are complete. One that is mistyped waits for its correction.
---@param is_leaving? boolean The insertion ends, so none can grow any longer.
function M.settle(is_leaving)
  for index = #pending, 1, -1 do
    local entry = pending[index]
    local typed = up_to_cursor(entry.mark)
    entry.typed = typed and #typed < #entry.typed and typed or entry.typed
    local name = name_in(entry.typed)
    if is_leaving or not typed or (name and not can_grow(typed)) then
      if name then
        replace(entry.mark, name)
      end
      vim.api.nvim_buf_del_extmark(0, namespace, table.remove(pending, index).mark)
    end
  end
end

return M
