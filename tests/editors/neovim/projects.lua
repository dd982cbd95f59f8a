-- Several files and buffers in Neovim, and what its client gets wrong. test_neovim.py runs each function.
local cases = {}

local FIRST = "theorem first (p : bool) (h : p) : p\nproof\n  exact h\nqed\n"

local function write(name, text)
  vim.fn.mkdir(vim.fn.fnamemodify(name, ":h"), "p")
  vim.fn.writefile(vim.split(text, "\n"), name, "b")
end

local function rename(editor, name)
  editor.lua("local name = ...; vim.ui.input = function(_, answer) answer(name) end", name)
  editor.keys("grn")
end

function cases.a_rename_reaches_the_whole_project_from_any_folder(editor)
  editor.start()
  for _, project in ipairs({ "plain", "marked" }) do
    local importer = project == "plain" and "plain/app/b.amy" or "marked/far/down/the/tree/b.amy"
    write(project .. "/lib/a.amy", FIRST)
    write(importer, ('import "%slib/a.amy"\n#check first\n'):format(importer:sub(#project + 2, -6):gsub("%a+", "..")))
    vim.fn.mkdir("marked/.git", "p")
    editor.keys((":cd ~/%s/lib<CR>:edit a.amy<CR>ggw"):format(project))
    editor.expect(editor.errors, {})
    rename(editor, "renamed")
    editor.expect(("getbufline(bufnr('%s/%s'), 2)"):format(vim.fn.getcwd(), importer), { "#check renamed" })
  end
end

function cases.a_restart_by_neovim_itself_keeps_goals_and_signs(editor)
  editor.start()
  editor.open("a.amy", FIRST)
  editor.expect(editor.signs, { "1 ✓" })
  local client = [[luaeval('(require("amaryllis.server").client() or {}).id or 0')]]
  if editor.eval("exists(':lsp')") == 2 then
    editor.keys(":lsp restart<CR>")
    editor.expect(client, 2)
  end
  editor.keys("3G$rx0")
  editor.expect(editor.signs, { "1 ✗" })
  editor.expect_text(editor.goals, "⊢ p", "`x`")
  editor.lua(editor.eval("has('nvim-0.11')") == 1 and "vim.lsp.get_clients()[1]:stop()" or "vim.lsp.stop_client(1)")
  editor.expect(editor.goals, "▌ the server has been stopped. Run :AmaryllisRestart")
  editor.expect(editor.signs, {})
  editor.expect(editor.notices, "")
end

function cases.each_nameless_buffer_has_its_own_goals(editor)
  editor.start()
  for _, name in ipairs({ "one", "two", "three" }) do
    editor.keys(":hide enew<CR>:set filetype=amaryllis<CR>")
    editor.keys(("itheorem t (%s : bool) : %s -> %s<CR>proof<CR>left<CR>qed<Esc>3G0"):format(name, name, name))
    editor.expect_text(editor.goals, ("⊢ %s -> %s"):format(name, name))
    editor.expect(editor.errors, { "3: left" })
  end
  editor.keys("ccauto<Esc>")
  editor.expect(editor.signs, { "1 ✓" })
  editor.keys(":write three.amy<CR>:hide bprevious<CR>3G0")
  editor.expect_text(editor.goals, "⊢ two -> two")
  editor.expect(editor.errors, { "3: left" })
end

function cases.marks_goals_and_edits_stay_in_place_below_a_carriage_return(editor)
  editor.start()
  editor.open("a.amy", "// 𝔼\r\r#check /* 𝔼 */ absent\n" .. FIRST .. "#check first\r#check first\n#check lost")
  editor.expect(editor.errors, { "1: absent", "7: lost" })
  editor.expect(editor.signs, { "2 ✓" })
  editor.keys("4G0")
  editor.expect_text(editor.goals, "h : p\n⊢ p")
  editor.keys("6G$gd")
  editor.expect(editor.cursor, { 2, 8 })
  rename(editor, "second")
  editor.expect("[getline(2)[:14], getline(6)]", { "theorem second ", "#check second\r#check second" })
end

function cases.a_file_of_the_library_cannot_be_changed(editor)
  editor.start()
  editor.open("a.amy", "#check Ber")
  editor.expect(editor.errors, {})
  editor.keys("$gd")
  editor.expect("[getline('.')[:6], &modifiable]", { "def Ber", 0 })
end

function cases.virtual_text_has_the_first_line_of_a_message_if_it_is_wanted(editor)
  local function virtual_text()
    return editor.lua([[
      vim.cmd("redraw!")
      local text = ""
      for column = #"E   left" + 1, vim.o.columns do text = text .. vim.fn.screenstring(3, column) end
      return vim.trim(text)
    ]])
  end
  editor.start()
  editor.lua("vim.diagnostic.config({ virtual_text = { prefix = '>>' } })")
  editor.open("a.amy", (FIRST:gsub("exact h", "left")))
  editor.expect(editor.errors, { "3: left" })
  local first_line, rest = editor.lua("return vim.diagnostic.get(0)[1].message"):match("([^\n]*)(.*)")
  assert(rest:find("⊢"))
  editor.expect(virtual_text, ">> " .. first_line)
  editor.lua("vim.diagnostic.config({ virtual_text = false })")
  editor.expect(virtual_text, "")
end

return cases
