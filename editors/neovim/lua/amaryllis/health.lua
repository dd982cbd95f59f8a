-- :checkhealth amaryllis
local binary = require("amaryllis.binary")
local server = require("amaryllis.server")

local M = {}

---@param kind "start"|"ok"|"info"|"warn"|"error"
---@param text string
local function report(kind, text)
  local health = vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(text)
end

function M.check()
  report("start", "Amaryllis " .. binary.VERSION)
  local path, problem = binary.find()
  if not path then
    return report("error", assert(problem))
  end
  local ran, output = pcall(vim.fn.system, { path, "--version" })
  if not ran or vim.v.shell_error ~= 0 then
    return report("error", ("`%s --version` failed. Build it again with `make`. %s"):format(path, output))
  end
  local version = output:match("%d+%.%d+%S*")
  local mismatch = binary.check_version(path, version)
  report(mismatch and "warn" or "ok", mismatch or ("%s is version %s"):format(path, version))
  if server.problem then
    report("error", server.problem)
  elseif server.client() then
    report("ok", "the server is running")
  else
    report("info", "the server starts with the first .amy file")
  end
end

return M
