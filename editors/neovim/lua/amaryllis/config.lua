-- The user's settings.
local M = {}

---@class amaryllis.Options
---@field server? string The path of the `amaryllis` binary.
---@field arguments? string[] Passed after `lsp`.
---@field root? string The folder of the project.
---@field open_goals? boolean Whether the goal window opens by itself.
---@field goals_position? "auto"|"right"|"bottom"
---@field mappings? boolean
---@field unicode_input? boolean
---@field inlay_hints? boolean
---@field on_attach? fun(client: vim.lsp.Client, buffer: integer)

local TYPES = {
  server = "string",
  arguments = "table",
  root = "string",
  open_goals = "boolean",
  goals_position = "string",
  mappings = "boolean",
  unicode_input = "boolean",
  inlay_hints = "boolean",
  on_attach = "function",
}
local POSITIONS = { auto = true, right = true, bottom = true }

---@type amaryllis.Options
M.options = {
  arguments = {},
  open_goals = true,
  goals_position = "auto",
  mappings = true,
  unicode_input = true,
  inlay_hints = true,
}

---@param name string
---@param value any
---@return string? problem
local function check(name, value)
  if not TYPES[name] then
    return ("there is no option `%s`"):format(name)
  elseif type(value) ~= TYPES[name] then
    return ("expected a %s for `%s`, found %s"):format(TYPES[name], name, vim.inspect(value))
  elseif name == "goals_position" and not POSITIONS[value] then
    return ('expected "auto", "right" or "bottom" for `%s`, found "%s"'):format(name, value)
  end
end

---A wrong option is reported and left as it was.
---@param options amaryllis.Options
function M.set(options)
  for name, value in pairs(options) do
    local problem = check(name, value)
    if problem then
      vim.notify("Amaryllis: " .. problem .. "; see :help amaryllis-options", vim.log.levels.ERROR)
    else
      M.options[name] = value
    end
  end
end

return M
