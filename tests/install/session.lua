-- Opens an example with whatever plugin and server this Neovim finds, breaks a proof and mends it.
local editor = dofile(vim.env.AMARYLLIS_ROOT .. "/tests/editors/neovim/editor.lua")

local function run()
  editor.start({ folder = vim.env.PLUGIN_FOLDER, options = vim.empty_dict() })
  editor.open("a.amy", table.concat(vim.fn.readfile(vim.env.EXAMPLE), "\n"))
  editor.expect(editor.errors, {})
  editor.keys("/^proof<CR>oexact missing<Esc>")
  editor.expect_text(function()
    return table.concat(editor.errors(), "\n")
  end, editor.cursor()[1] .. ": ", "missing")
  editor.expect_text(editor.goals, "⊢")
  editor.keys("u")
  editor.expect(editor.errors, {})
  editor.assert_no_errors()
  return editor.eval("resolve('/proc/' . nvim_get_proc_children(getpid())[0] . '/exe')")
end

local passed, result = xpcall(run, debug.traceback)
editor.stop()
io.stdout:write(tostring(result))
vim.cmd(passed and "qall!" or "cquit")
