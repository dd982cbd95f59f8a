-- Signs beside the lines that are still being checked.
local M = {}

-- Most checks end sooner, and a sign for each would flash at every key.
local DELAY_MILLISECONDS = 100

local namespace = vim.api.nvim_create_namespace("amaryllis.progress")

---@type table<integer, { version: integer, ranges: lsp.Range[] }>
local reports = {}
local is_due = false

---@param buffer integer
---@param ranges lsp.Range[]
---@param first integer Lines count from 0, and both ends are included.
---@param last integer
local function place_signs(buffer, ranges, first, last)
  for _, range in ipairs(ranges) do
    local stop = range["end"]
    local last_line = stop.character == 0 and math.max(range.start.line, stop.line - 1) or stop.line
    for line = math.max(first, range.start.line), math.min(last, last_line) do
      vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, {
        id = line + 1,
        sign_text = "┃",
        sign_hl_group = "AmaryllisProgress",
        priority = 5,
      })
    end
  end
end

---Only the lines in sight get a sign, so the cost does not grow with the file.
local function draw()
  is_due = false
  for buffer, report in pairs(reports) do
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
      place_signs(buffer, report.ranges, vim.fn.line("w0", window) - 1, vim.fn.line("w$", window) - 1)
    end
  end
end

function M.redraw()
  local is_busy = false
  for _, report in pairs(reports) do
    is_busy = is_busy or #report.ranges > 0
  end
  if is_busy and not is_due then
    is_due = true
    vim.defer_fn(draw, DELAY_MILLISECONDS)
  end
end

---@param buffer integer
---@param version integer
---@param ranges lsp.Range[]
function M.update(buffer, version, ranges)
  reports[buffer] = { version = version, ranges = ranges }
  if #ranges == 0 then
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
  M.redraw()
end

---@param only? integer A buffer; by default, all.
function M.clear(only)
  for buffer in pairs(reports) do
    if buffer == (only or buffer) then
      reports[buffer] = nil
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    end
  end
end

---@param buffer integer
---@return boolean # Whether the diagnostics are final for the text as it stands.
function M.is_settled(buffer)
  local report = reports[buffer]
  return report ~= nil and #report.ranges == 0 and report.version == vim.lsp.util.buf_versions[buffer]
end

return M
