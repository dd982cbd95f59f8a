-- The failing and admitted steps of a buffer, and its warnings, as its diagnostics tell them.
local details = require("amaryllis.diagnostics")
local indent = require("amaryllis.indent")
local progress = require("amaryllis.progress")
local server = require("amaryllis.server")

local M = {}

local LIST_TITLE = "Amaryllis: failing and admitted steps"
local ERROR = vim.diagnostic.severity.ERROR
-- These point at gaps in other files.
local IMPORTING_CODES = { ["rests-on"] = true, ["sorry-in-import"] = true }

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

local function say_none()
  local reason = progress.is_settled(vim.api.nvim_get_current_buf()) and "" or " so far"
  vim.notify("Amaryllis: " .. (server.problem or ("no failing or admitted step" .. reason)))
end

---Where the cursor can stand: a diagnostic may start past the end of its line, or of the text.
---@param diagnostic vim.Diagnostic
---@return vim.Diagnostic
local function reachable(diagnostic)
  local line = math.min(diagnostic.lnum, vim.fn.line("$") - 1)
  local last_column = vim.fn.match(vim.fn.getline(line + 1), ".$")
  return vim.tbl_extend("force", diagnostic, { lnum = line, col = math.max(0, math.min(diagnostic.col, last_column)) })
end

---@param diagnostic vim.Diagnostic
---@return boolean
local function is_open(diagnostic)
  return diagnostic.severity <= vim.diagnostic.severity.WARN or IMPORTING_CODES[diagnostic.code] or false
end

---@return vim.Diagnostic[] # The errors; with none left, each `sorry`; and then whatever else is open.
local function most_pressing()
  local open, errors, sorries = diagnostics(0, is_open), {}, {}
  for _, diagnostic in ipairs(open) do
    errors[#errors + 1] = diagnostic.severity == ERROR and diagnostic or nil
    sorries[#sorries + 1] = diagnostic.code == "sorry" and diagnostic or nil
  end
  return errors[1] and errors or sorries[1] and sorries or open
end

---Moves past `distance` steps, backwards if it is negative, and wraps round the buffer.
---@param distance integer
function M.jump(distance)
  local stops = most_pressing()
  if #stops == 0 then
    return say_none()
  end
  local cursor = vim.api.nvim_win_get_cursor(0)
  local behind = 0
  for _, diagnostic in ipairs(stops) do
    local order = compare(cursor[1] - 1, cursor[2], reachable(diagnostic))
    behind = behind + ((order > 0 or (order == 0 and distance > 0)) and 1 or 0)
  end
  local target = reachable(stops[(behind + distance - (distance > 0 and 1 or 0)) % #stops + 1])
  vim.cmd("normal! m'")
  vim.api.nvim_win_set_cursor(0, { target.lnum + 1, target.col })
  vim.cmd("normal! zv")
end

---A gap in another file is listed at its own place.
---@param buffer integer
---@param diagnostic vim.Diagnostic
---@return vim.quickfix.entry[]
local function items_of(buffer, diagnostic)
  local name = indent.declaration_at(buffer, diagnostic.lnum)
  local function item(file, line, column, text)
    return {
      bufnr = file,
      module = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(file), ":t"),
      lnum = line + 1,
      col = column + 1,
      type = diagnostic.severity == ERROR and "E" or "W",
      text = (name and name .. ": " or "") .. text,
    }
  end
  local gaps = vim.tbl_map(function(link)
    local start = link.location.range.start
    return item(vim.uri_to_bufnr(link.location.uri), start.line, start.character, "rests on " .. link.text)
  end, IMPORTING_CODES[diagnostic.code] and details.links(diagnostic) or {})
  return gaps[1] and gaps or { item(buffer, diagnostic.lnum, diagnostic.col, details.first_line(diagnostic)) }
end

---@param buffer integer
---@return vim.quickfix.entry[]
local function list_items(buffer)
  local items, of_imports, is_listed = {}, {}, {}
  for _, diagnostic in ipairs(diagnostics(buffer, is_open)) do
    vim.list_extend(diagnostic.code == "sorry-in-import" and of_imports or items, items_of(buffer, diagnostic))
  end
  for _, item in ipairs(items) do
    is_listed[item.bufnr .. ":" .. item.lnum] = true
  end
  return vim.list_extend(items, vim.tbl_filter(function(item)
    return not is_listed[item.bufnr .. ":" .. item.lnum] -- An import need not repeat the gaps of a theorem.
  end, of_imports))
end

---@param window integer
---@return boolean
local function has_list(window)
  return vim.fn.getloclist(window, { title = 0 }).title == LIST_TITLE
end

function M.list()
  local items = list_items(vim.api.nvim_get_current_buf())
  if #items == 0 then
    return say_none()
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
