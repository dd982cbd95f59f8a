-- A Neovim with the plugin, driven from outside.
local editor = {}

-- No test measures time. This only turns a hang into a failure.
local PATIENCE_MILLISECONDS = 30000

local job

function editor.lua(code, ...)
  return vim.rpcrequest(job, "nvim_exec_lua", code, { ... })
end

function editor.eval(expression)
  return vim.rpcrequest(job, "nvim_eval", expression)
end

function editor.keys(keys)
  vim.rpcrequest(job, "nvim_input", keys)
  editor.eval("0") -- Is answered only after the keys have been handled.
end

---Waits until `probe`, a function or a Vim expression, gives `expected`.
function editor.expect(probe, expected)
  local actual
  local deadline = os.time() + PATIENCE_MILLISECONDS / 1000
  repeat
    if type(probe) == "string" then
      actual = editor.eval(probe)
    else
      actual = probe()
    end
    if vim.deep_equal(actual, expected) then
      return
    end
    vim.wait(5)
  until os.time() > deadline
  error(("expected %s\nfound %s"):format(vim.inspect(expected), vim.inspect(actual)), 2)
end

---Waits until `probe` gives a text with each of the pieces in it.
function editor.expect_text(probe, ...)
  for _, piece in ipairs({ ... }) do
    editor.expect(function()
      local text = probe()
      return text:find(piece, 1, true) and piece or text
    end, piece)
  end
end

---`settings` has the plugin's `options`, its `folder`, and the `path` to search for programs.
function editor.start(settings)
  settings = settings or {}
  job = vim.fn.jobstart({ vim.v.progpath, "--clean", "-n", "--embed", "--headless", "--cmd",
    "set runtimepath^=" .. vim.fn.fnameescape(settings.folder or vim.env.AMARYLLIS_ROOT .. "/editors/neovim"),
  }, { rpc = true, env = { PATH = settings.path or vim.env.PATH } })
  editor.lua([[
    _G.notices = {}
    vim.notify = function(text) table.insert(_G.notices, text) end
    require("amaryllis").setup(...)
  ]], settings.options or { server = vim.env.AMARYLLIS })
end

function editor.stop()
  if job then
    local is_alive, process = pcall(vim.fn.jobpid, job)
    for _, child in ipairs(is_alive and vim.api.nvim_get_proc_children(process) or {}) do
      vim.loop.kill(child, "sigcont") -- A case that fails may leave the server suspended.
    end
    vim.fn.jobstop(job)
  end
end

function editor.has_exited()
  local exited = vim.fn.jobwait({ job }, PATIENCE_MILLISECONDS)[1] ~= -1
  job = not exited and job or nil
  return exited
end

function editor.send_last_keys(keys)
  vim.rpcnotify(job, "nvim_input", keys)
end

function editor.assert_no_errors()
  local messages = job and editor.eval("execute('messages')") or ""
  assert(not messages:find("traceback") and not messages:find("Error") and not messages:find("deprecated"), messages)
end

function editor.open(name, text)
  vim.fn.writefile(vim.split(text, "\n"), name, "b")
  editor.lua("vim.cmd('edit ' .. vim.fn.fnameescape(...))", name)
end

function editor.notices()
  return table.concat(editor.lua("return _G.notices"), "\n")
end

function editor.cursor()
  return editor.lua("return vim.api.nvim_win_get_cursor(0)")
end

---The final errors, each as its line and the text that it marks there.
function editor.errors()
  editor.expect([[luaeval('require("amaryllis").is_checked()')]], true)
  return editor.lua([[
    local marks = vim.tbl_map(function(each)
      local last = each.end_lnum == each.lnum and each.end_col or -1
      return (each.lnum + 1) .. ": " .. vim.fn.getline(each.lnum + 1):sub(each.col + 1, last)
    end, vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))
    table.sort(marks, function(a, b) return tonumber(a:match("%d+")) < tonumber(b:match("%d+")) end)
    return marks
  ]])
end

---The text of the goal window; with `in_sight`, only the lines that it shows.
function editor.goals(in_sight)
  return editor.lua([[
    local window = require("amaryllis.panel").window()
    if not window then return "no window" end
    local first, last = ... and vim.fn.line("w0", window) or 1, vim.fn.line(... and "w$" or "$", window)
    return table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), first, last), "\n")
  ]], in_sight == true)
end

---The lines of the goal window that have a highlight group.
function editor.goal_lines_in(group)
  return editor.lua([[
    local buffer, lines = vim.fn.bufnr("amaryllis://goals"), {}
    local namespace = vim.api.nvim_create_namespace("amaryllis.goals")
    for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, { details = true })) do
      if mark[4].hl_group == ... then vim.list_extend(lines, vim.fn.getbufline(buffer, mark[2] + 1)) end
    end
    return lines
  ]], group)
end

---The signs of the theorems, each as its line and the text on the screen.
function editor.signs()
  return editor.lua([[
    vim.cmd("redraw!")
    return vim.tbl_map(function(sign)
      return sign.lnum .. " " .. vim.fn.screenstring(vim.fn.screenpos(0, sign.lnum, 1).row, 1)
    end, vim.fn.sign_getplaced("%", { group = "amaryllis.theorems" })[1].signs)
  ]])
end

function editor.floating_text()
  return editor.lua([[
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" then
        return table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), 1, "$"), "\n")
      end
    end
    return ""
  ]])
end

function editor.signal_server(signal)
  local children = editor.eval("nvim_get_proc_children(getpid())")
  assert(#children == 1, "expected one server")
  vim.loop.kill(children[1], signal)
end

return editor
