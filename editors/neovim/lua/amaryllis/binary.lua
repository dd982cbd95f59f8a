-- Finding the `amaryllis` binary.
local config = require("amaryllis.config")

local M = {}

-- Of the server that this plugin is written for.
M.VERSION = "0.1.0"

-- This file is editors/neovim/lua/amaryllis/binary.lua, perhaps behind a link.
local this_file = vim.fn.resolve(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p"))
local checkout = vim.fn.fnamemodify(this_file, ":h:h:h:h:h")
-- Or it is where `make install` puts it.
local prefix = this_file:match("^(.*)/share/nvim/site/pack/amaryllis/start/amaryllis/lua/")

---A `server` option that is wrong is an error, and never a reason to run some other binary.
---@return string? path
---@return string? problem With its fix, if there is no path.
function M.find()
  local chosen = config.options.server
  local built = prefix and prefix .. "/bin/amaryllis" or checkout .. "/build/amaryllis"
  for _, candidate in ipairs(chosen and { chosen } or { "amaryllis", built }) do
    local path = vim.fn.exepath(candidate:sub(1, 1) == "~" and vim.fn.fnamemodify(candidate, ":p") or candidate)
    if path ~= "" then
      return vim.fn.fnamemodify(path, ":p")
    end
  end
  if chosen then
    return nil, ("the `server` option is %s, which is not an executable file."):format(chosen)
      .. " Correct it, then run :AmaryllisRestart"
  end
  local fix = prefix and "Install it again" or "Run `make` in " .. checkout
  return nil, ("`amaryllis` is neither on PATH nor at %s. %s,"):format(built, fix)
    .. " or set the `server` option, then run :AmaryllisRestart"
end

---@param path string
---@param version? string What the server says of itself.
---@return string? problem Unless the first two numbers are the plugin's.
function M.check_version(path, version)
  if version and version:match("^%d+%.%d+") == M.VERSION:match("^%d+%.%d+") then
    return nil
  end
  return ("%s is version %s, and the plugin is version %s."):format(path, version or "unknown", M.VERSION)
    .. " Update the older one, then run :AmaryllisRestart"
end

return M
