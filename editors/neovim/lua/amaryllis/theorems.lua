-- A sign beside each theorem, which says how it stands.
local M = {}

local SIGNS = {
  proved = { name = "AmaryllisProved", text = "✓" },
  admitted = { name = "AmaryllisAdmitted", text = "?" },
  failed = { name = "AmaryllisFailed", text = "✗" },
  refuted = { name = "AmaryllisRefuted", text = "⊥" },
}

-- Above the signs of diagnostics, which start at 10.
local PRIORITY = 20

-- The server brings a longer list up to date only when it has finished checking.
local LIVE_LIMIT = 500

-- Not extmarks: Neovim 0.7 puts those under the signs of diagnostics, whatever their priority.
local GROUP = "amaryllis.theorems"

for _, sign in pairs(SIGNS) do
  vim.fn.sign_define(sign.name, { text = sign.text, texthl = sign.name })
end

---@alias amaryllis.Theorem { name: string, status: string, range: lsp.Range }

---@type table<integer, amaryllis.Theorem[]>
local lists = {}

---Of the text that the last whole list was about.
---@type table<integer, integer>
local versions = {}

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
---@field statuses { index: integer, status: string }[]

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
    list[change.index + 1].status = change.status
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

---A theorem that is being checked keeps its own, or each key would flash it.
---@param buffer integer Whose text the server has just reported on.
---@param version integer Of that text.
---@param is_checked boolean
function M.draw(buffer, version, is_checked)
  if not is_checked and #(lists[buffer] or {}) > LIVE_LIMIT and versions[buffer] ~= version then
    return -- The signs have moved with the text, and the list has not.
  end
  local old = signs_by_line(buffer)
  for _, theorem in ipairs(lists[buffer] or {}) do
    local line, sign = theorem.range.start.line + 1, SIGNS[theorem.status]
    local placed = old[line] or { id = 0 }
    if sign and sign.name ~= placed.name and line <= vim.api.nvim_buf_line_count(buffer) then
      vim.fn.sign_place(placed.id, GROUP, sign.name, buffer, { lnum = line, priority = PRIORITY })
    end
    old[line] = nil
  end
  for _, sign in pairs(old) do
    vim.fn.sign_unplace(GROUP, { buffer = buffer, id = sign.id })
  end
end

---@param only? integer A buffer; by default, all.
function M.clear(only)
  for buffer in pairs(lists) do
    if buffer == (only or buffer) then
      lists[buffer], versions[buffer] = nil, nil
      vim.fn.sign_unplace(GROUP, { buffer = buffer })
    end
  end
end

return M
