-- The failing and admitted steps of a buffer, as its diagnostics tell them.
local server = require("amaryllis.server")
local progress = require("amaryllis.progress")

local M = {}

local LIST_TITLE = "Amaryllis: failing and admitted steps"
local ERROR = vim.diagnostic.severity.ERROR
local ADMITTING_CODES = { sorry = true, axiom = true, blocked = true }

---@param line integer
---@param column integer
---@param other vim.Diagnostic
---@return integer # Negative if the place comes before the diagnostic, and positive if after its start.
local function compare(line, column, other)
  return line ~= other.lnum and line - other.lnum or column - other.col
end

---@param buffer integer
---@param keep fun(diagnostic: vim.Diagnostic): boolean
---@param query? vim.diagnostic.GetOpts
---@return vim.Diagnostic[] # In the order of the text.
local function diagnostics(buffer, keep, query)
  local found = vim.tbl_filter(function(diagnostic)
    return diagnostic.source == "amaryllis" and keep(diagnostic)
  end, vim.diagnostic.get(buffer, query))
  table.sort(found, function(left, right)
    return compare(left.lnum, left.col, right) < 0
  end)
  return found
end

---@param buffer integer
---@param line integer From 0.
---@return vim.Diagnostic[]
function M.touching(buffer, line)
  -- Newer versions copy all that they return. In older ones, `lnum` would match first lines only.
  local query = vim.fn.has("nvim-0.11") == 1 and { lnum = line } or nil
  return diagnostics(buffer, function(diagnostic)
    return diagnostic.lnum <= line and line <= diagnostic.end_lnum
  end, query)
end

---@param what string
local function say_none(what)
  local reason = progress.is_settled(vim.api.nvim_get_current_buf()) and "" or " so far"
  vim.notify("Amaryllis: " .. (server.problem or ("no " .. what .. reason)))
end

---Where the cursor can stand: a diagnostic may start past the end of its line, or of the text.
---@param diagnostic vim.Diagnostic
---@return vim.Diagnostic
local function reachable(diagnostic)
  local line = math.min(diagnostic.lnum, vim.fn.line("$") - 1)
  local last_column = vim.fn.match(vim.fn.getline(line + 1), ".$")
  return vim.tbl_extend("force", diagnostic, { lnum = line, col = math.max(0, math.min(diagnostic.col, last_column)) })
end

---Moves past `distance` errors, backwards if it is negative, and wraps round the buffer.
---@param distance integer
function M.jump(distance)
  local errors = diagnostics(0, function(diagnostic)
    return diagnostic.severity == ERROR
  end)
  if #errors == 0 then
    return say_none("failing step")
  end
  local cursor = vim.api.nvim_win_get_cursor(0)
  local behind = 0
  for _, diagnostic in ipairs(errors) do
    local order = compare(cursor[1] - 1, cursor[2], reachable(diagnostic))
    behind = behind + ((order > 0 or (order == 0 and distance > 0)) and 1 or 0)
  end
  local target = reachable(errors[(behind + distance - (distance > 0 and 1 or 0)) % #errors + 1])
  vim.cmd("normal! m'")
  vim.api.nvim_win_set_cursor(0, { target.lnum + 1, target.col })
  vim.cmd("normal! zv")
end

---@param buffer integer
---@return vim.quickfix.entry[]
local function list_items(buffer)
  local open = diagnostics(buffer, function(diagnostic)
    return diagnostic.severity == ERROR or ADMITTING_CODES[diagnostic.code] == true
  end)
  return vim.tbl_map(function(diagnostic)
    return {
      bufnr = buffer,
      module = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":t"),
      lnum = diagnostic.lnum + 1,
      col = diagnostic.col + 1,
      type = diagnostic.severity == ERROR and "E" or "W",
      text = diagnostic.message:match("[^\n]*"),
    }
  end, open)
end

---@param window integer
---@return boolean
local function has_list(window)
  return vim.fn.getloclist(window, { title = 0 }).title == LIST_TITLE
end

function M.list()
  local items = list_items(vim.api.nvim_get_current_buf())
  if #items == 0 then
    return say_none("failing or admitted step")
  end
  vim.fn.setloclist(0, {}, has_list(0) and "r" or " ", { title = LIST_TITLE, items = items })
  vim.cmd("lopen " .. math.min(#items + 1, 8))
end

---@param buffer integer
function M.update_lists(buffer)
  for _, window in ipairs(vim.tbl_filter(has_list, vim.fn.win_findbuf(buffer))) do
    local items = list_items(buffer)
    local place = math.min(vim.fn.getloclist(window, { idx = 0 }).idx, #items)
    vim.fn.setloclist(window, {}, "r", { title = LIST_TITLE, items = items, idx = place > 0 and place or nil })
  end
end

return M
