-- Runs one case. This Neovim only drives a second one, whose main loop handles keys as it does a user's.
local folder = vim.env.AMARYLLIS_ROOT .. "/tests/editors/neovim/"

return function(file, name)
  local editor = dofile(folder .. "editor.lua")
  local passed, problem = xpcall(function()
    dofile(folder .. file)[name](editor)
    editor.assert_no_errors()
  end, debug.traceback)
  editor.stop()
  io.stdout:write(passed and "passed" or tostring(problem))
  vim.cmd(passed and "qall!" or "cquit")
end
