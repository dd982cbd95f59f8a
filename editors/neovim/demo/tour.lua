-- The demo without a terminal: breaks a step, and prints what Neovim then shows.
local amaryllis = require("amaryllis")
local goals = require("amaryllis.goals")
local panel = require("amaryllis.panel")
local server = require("amaryllis.server")

local PATIENCE_MILLISECONDS = 60000
local WRONG_STEP = "exact no_such_fact"

---@param heading string
---@param lines string[]
local function say(heading, lines)
  io.stdout:write(heading, "\n")
  for _, line in ipairs(lines) do
    io.stdout:write(line == "" and "" or "    ", line:gsub(" +$", ""), "\n")
  end
  io.stdout:write("\n")
end

---@param what string
---@param condition fun(): any
local function wait_for(what, condition)
  local happened = vim.wait(PATIENCE_MILLISECONDS, function()
    return server.problem ~= nil or condition() and true or false
  end, 5)
  if server.problem or not happened then
    error(server.problem or ("gave up waiting for " .. what), 0)
  end
end

---@return vim.Diagnostic[]
local function errors()
  wait_for("the server's verdict", amaryllis.is_checked)
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

---@param window integer
---@return string[]
local function lines_in(window)
  return vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
end

---@return integer?
local function floating_window()
  return vim.tbl_filter(function(window)
    return vim.api.nvim_win_get_config(window).relative ~= ""
  end, vim.api.nvim_list_wins())[1]
end

local function break_a_step()
  local line = vim.fn.search([[\n\s*qed\>]])
  local bullets, step = vim.fn.getline(line):match("^([%s-]*)(.*)")
  say(("Line %d changes from `%s` to `%s`."):format(line, step, WRONG_STEP), {})
  vim.fn.setline(line, bullets .. WRONG_STEP)
  local found = errors()
  assert(#found == 1 and found[1].lnum == line - 1, "expected one error, on the broken step")
  say(("The diagnostic, at %d:%d:"):format(line, found[1].col + 1), { found[1].message:match("[^\n]*") })
end

local function show_the_goal()
  vim.cmd("normal gg]e")
  goals.refresh()
  wait_for("the goal", goals.is_current)
  say("The goal window, after `]e` jumps there:", lines_in(assert(panel.window())))
end

local function show_a_hover()
  vim.fn.search([[^\%(theorem\|lemma\)\s\+\zs]], "b")
  vim.cmd("normal K")
  wait_for("the hover", floating_window)
  say(("The hover, after `K` on `%s`:"):format(vim.fn.expand("<cword>")), lines_in(assert(floating_window())))
end

local function tour()
  say(("%s is open in headless Neovim, with %d errors."):format(vim.fn.expand("%:t"), #errors()), {})
  break_a_step()
  show_the_goal()
  show_a_hover()
  vim.cmd("silent undo")
  say(("After `u` there are %d errors."):format(#errors()), {})
  assert(#errors() == 0, "expected undo to clear the error")
end

vim.schedule(function()
  local finished, problem = pcall(tour)
  if not finished then
    io.stderr:write("The demo failed: ", tostring(problem), "\n")
  end
  vim.cmd(finished and "qall!" or "cquit")
end)
