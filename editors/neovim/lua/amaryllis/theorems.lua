-- A sign beside each theorem, which says how it stands.
local positions = require("amaryllis.positions")

local M = {}

local STATUSES = { "proved", "admitted", "failed", "refuted" }

---The second of each is for a theorem whose statement has a warning.
local SIGNS = {
  proved = { { "AmaryllisProved", "✓" }, { "AmaryllisProvedWarned", "!" } },
  admitted = { { "AmaryllisAdmitted", "?" }, { "AmaryllisAdmittedWarned", "?!" } },
  failed = { { "AmaryllisFailed", "✗" }, { "AmaryllisFailedWarned", "✗!" } },
  refuted = { { "AmaryllisRefuted", "⊥" }, { "AmaryllisRefutedWarned", "⊥!" } },
}
local PENDING = "AmaryllisPending"

-- For this long a theorem that is being checked keeps its sign, or each key would flash it.
local GRACE_MILLISECONDS = 150

-- Above the signs of diagnostics, which start at 10.
local PRIORITY = 20

-- The server brings a longer list up to date only when it has finished checking.
local LIVE_LIMIT = 500

-- Not extmarks: Neovim 0.7 puts those under the signs of diagnostics, whatever their priority.
local GROUP = "amaryllis.theorems"

for status, pair in pairs(SIGNS) do
  local plain, warned = unpack(pair)
  vim.fn.sign_define(plain[1], { text = plain[2], texthl = plain[1] })
  vim.fn.sign_define(warned[1], { text = warned[2], texthl = status == "proved" and "AmaryllisWarned" or plain[1] })
end
vim.fn.sign_define(PENDING, { text = "…", texthl = "AmaryllisProgress" })

---@alias amaryllis.Theorem { name: string, status: string, warning?: boolean, range: lsp.Range }

---@type table<integer, amaryllis.Theorem[]>
local lists = {}

---Of the text that the last whole list was about.
---@type table<integer, integer>
local versions = {}

---For each buffer that is being checked, the lines whose signs are out of date, or true if all may be.
---@type table<integer, { lines: table<integer, boolean>|true }>
local checks = {}

---The server sends a list only when it changes, so the last one holds for every later version.
---@param buffer integer
---@param theorems amaryllis.Theorem[]
---@param version integer
function M.keep(buffer, theorems, version)
  lists[buffer], versions[buffer] = theorems, version
end

---@class amaryllis.TheoremChanges
---@field start integer
---@field removed integer
---@field theorems amaryllis.Theorem[]
---@field lineShift integer
---@field statuses { index: integer, status: string, warning?: boolean }[]

---A long list is sent once, and then only its changes.
---@param buffer integer
---@param changes amaryllis.TheoremChanges
function M.change(buffer, changes)
  local old = lists[buffer]
  if not old then
    return
  end
  local list = vim.list_extend(vim.list_slice(old, 1, changes.start), changes.theorems)
  for index = changes.start + changes.removed + 1, #old do
    local range = old[index].range
    range.start.line = range.start.line + changes.lineShift
    range["end"].line = range["end"].line + changes.lineShift
    table.insert(list, old[index])
  end
  for _, change in ipairs(changes.statuses) do
    list[change.index + 1].status, list[change.index + 1].warning = change.status, change.warning
  end
  lists[buffer] = list
end

---@param buffer integer
---@return table<integer, { id: integer, name: string }> # The sign on each line that has one.
local function signs_by_line(buffer)
  local signs = {}
  for _, sign in ipairs(vim.fn.sign_getplaced(buffer, { group = GROUP })[1].signs) do
    if signs[sign.lnum] then
      vim.fn.sign_unplace(GROUP, { buffer = buffer, id = sign.id })
    else
      signs[sign.lnum] = sign
    end
  end
  return signs
end

---Of a long list only the signs in sight are changed, so the cost does not grow with the file.
---@param buffer integer
local function mark_pending(buffer)
  local lines = checks[buffer].lines
  if lines == true then
    lines = {}
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      for line = vim.fn.line("w0", window), vim.fn.line("w$", window) do
        lines[line] = true
      end
    end
  end
  for line in pairs(lines) do
    local placed = vim.fn.sign_getplaced(buffer, { group = GROUP, lnum = line })[1].signs[1]
    if placed then
      vim.fn.sign_place(placed.id, GROUP, PENDING, buffer, { lnum = line, priority = PRIORITY })
    end
  end
end

---@param buffer integer
---@param lines table<integer, boolean>|true
local function mark_pending_soon(buffer, lines)
  local check = checks[buffer] or {}
  if not check.lines then
    vim.defer_fn(function()
      if checks[buffer] == check then
        mark_pending(buffer)
        checks[buffer] = nil
      end
    end, GRACE_MILLISECONDS)
  end
  checks[buffer], check.lines = check, lines
end

---@param buffer integer Whose text the server has just reported on.
---@param version integer Of that text.
---@param is_checked boolean
---@param breaks amaryllis.Breaks
function M.draw(buffer, version, is_checked, breaks)
  if not is_checked and #(lists[buffer] or {}) > LIVE_LIMIT and versions[buffer] ~= version then
    return mark_pending_soon(buffer, true) -- The signs have moved with the text, and the list has not.
  end
  local old, pending = signs_by_line(buffer), {}
  for _, theorem in ipairs(lists[buffer] or {}) do
    local line, pair = positions.to_editor(breaks, theorem.range.start).line + 1, SIGNS[theorem.status]
    local placed, name = old[line] or { id = 0 }, pair and pair[theorem.warning and 2 or 1][1]
    if name and name ~= placed.name and line <= vim.api.nvim_buf_line_count(buffer) then
      vim.fn.sign_place(placed.id, GROUP, name, buffer, { lnum = line, priority = PRIORITY })
    end
    pending[line], old[line] = not name and old[line] and true or nil, nil
  end
  if next(pending) then
    mark_pending_soon(buffer, pending)
  else
    checks[buffer] = nil
  end
  for _, sign in pairs(old) do
    vim.fn.sign_unplace(GROUP, { buffer = buffer, id = sign.id })
  end
end

---@param buffer integer
---@return string[] # As "3 proved". Those with a warning are counted apart.
function M.counts(buffer)
  local numbers, counts = {}, {}
  for _, theorem in ipairs(lists[buffer] or {}) do
    local words = theorem.status .. (theorem.warning and " with a warning" or "")
    numbers[words] = (numbers[words] or 0) + 1
  end
  for _, status in ipairs(STATUSES) do
    for _, words in ipairs({ status, status .. " with a warning" }) do
      counts[#counts + 1] = numbers[words] and numbers[words] .. " " .. words
    end
  end
  return counts
end

---@param only? integer A buffer; by default, all.
function M.clear(only)
  for buffer in pairs(lists) do
    if buffer == (only or buffer) then
      lists[buffer], versions[buffer], checks[buffer] = nil, nil, nil
      vim.fn.sign_unplace(GROUP, { buffer = buffer })
    end
  end
end

return M
