-- The tables that come with the plugin as JSON, so that they work with no server and no build.
local M = {}

local FOLDER = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h:h:h")

local loaded = {}

---@param name "abbreviations"|"snippets"
---@return table
function M.get(name)
  loaded[name] = loaded[name] or vim.fn.json_decode(vim.fn.readfile(("%s/%s.json"):format(FOLDER, name)))
  return loaded[name]
end

return M
