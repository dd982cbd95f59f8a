-- The folders in which the server looks for the files that import an open one.
local config = require("amaryllis.config")

local M = {}

local MARKERS = { ".git", ".hg", ".jj" }

local STICKY_BIT = 512

---@param folder string
---@param path string
---@return boolean
function M.holds(folder, path)
  return folder == "/" or vim.startswith(path .. "/", folder .. "/")
end

---@param path string
---@return boolean # Whether it is one of the server's copies of the library.
function M.is_library(path)
  return path:find("/amaryllis[-%d]*/library%-" .. ("%x"):rep(16) .. "/") ~= nil
end

---The home folder and those like /tmp hold much that belongs to no one project.
---@param folder string
---@return boolean
local function is_shared(folder)
  local status = vim.loop.fs_stat(folder)
  local is_sticky = status ~= nil and math.floor(status.mode / STICKY_BIT) % 2 == 1
  return is_sticky or folder == "/" or M.holds(folder, vim.loop.os_homedir() or "/")
end

---@param folder string
---@return boolean
local function has_marker(folder)
  return #vim.tbl_filter(function(marker)
    return vim.loop.fs_stat(folder .. "/" .. marker) ~= nil
  end, MARKERS) > 0
end

---Outside a repository, the server itself looks for importers in the folders above.
---@param start string
---@return string # The nearest repository, or else the folder itself.
local function project_of(start)
  local folder = start
  while not is_shared(folder) do
    if has_marker(folder) then
      return folder
    end
    folder = vim.fn.fnamemodify(folder, ":h")
  end
  return start
end

---@param buffer integer
---@return string
function M.of(buffer)
  if config.options.root then
    return (vim.fn.fnamemodify(config.options.root, ":p"):gsub("(.)/$", "%1"))
  end
  local name, current = vim.api.nvim_buf_get_name(buffer), vim.fn.getcwd()
  local is_in_project = vim.startswith(name, "/") and not M.is_library(name)
  local root = project_of(is_in_project and vim.fn.fnamemodify(name, ":h") or current)
  return M.holds(current, root) and not is_shared(current) and current or root
end

return M
