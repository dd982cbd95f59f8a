-- A sign beside each theorem, which says how it stands.
local M = {}

local SIGNS = {
  proved = { "✓", "AmaryllisProved" },
  admitted = { "?", "AmaryllisAdmitted" },
  failed = { "✗", "AmaryllisFailed" },
  refuted = { "⊥", "AmaryllisRefuted" },
}

-- Above the signs of diagnostics, which start at 10.
local PRIORITY = 20

local namespace = vim.api.nvim_create_namespace("amaryllis.theorems")

---@alias amaryllis.Theorem { name: string, status: string, range: lsp.Range }

---@type table<integer, amaryllis.Theorem[]>
local lists = {}

---The server sends a list only when it changes, so the last one holds for every later version.
---@param buffer integer
---@param theorems amaryllis.Theorem[]
function M.keep(buffer, theorems)
  lists[buffer] = theorems
end

---@param buffer integer
---@return table<integer, integer> # The sign on each line that has one.
local function signs_by_line(buffer)
  local signs = {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, {})) do
    if signs[mark[2]] then
      vim.api.nvim_buf_del_extmark(buffer, namespace, mark[1])
    else
      signs[mark[2]] = mark[1]
    end
  end
  return signs
end

---A theorem that is being checked keeps its own, or each key would flash it.
---@param buffer integer Whose text the server has just reported on.
function M.draw(buffer)
  local old = signs_by_line(buffer)
  for _, theorem in ipairs(lists[buffer] or {}) do
    local line, sign = theorem.range.start.line, SIGNS[theorem.status]
    if sign and line < vim.api.nvim_buf_line_count(buffer) then
      vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, {
        id = old[line],
        sign_text = sign[1],
        sign_hl_group = sign[2],
        priority = PRIORITY,
      })
    end
    old[line] = nil
  end
  for _, mark in pairs(old) do
    vim.api.nvim_buf_del_extmark(buffer, namespace, mark)
  end
end

---@param only? integer A buffer; by default, all.
function M.clear(only)
  for buffer in pairs(lists) do
    if buffer == (only or buffer) then
      lists[buffer] = nil
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
  end
end

return M
