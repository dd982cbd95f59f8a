-- The plugin's public functions, and the events and keys that drive it. See :help amaryllis.
local config = require("amaryllis.config")
local features = require("amaryllis.features")
local goals = require("amaryllis.goals")
local hover = require("amaryllis.hover")
local panel = require("amaryllis.panel")
local progress = require("amaryllis.progress")
local root = require("amaryllis.root")
local search = require("amaryllis.search")
local server = require("amaryllis.server")
local snippets = require("amaryllis.snippets")
local steps = require("amaryllis.steps")
local theorems = require("amaryllis.theorems")
local trace = require("amaryllis.trace")
local unicode = require("amaryllis.unicode")

local M = {}

local HIGHLIGHTS = {
  AmaryllisTitle = "Title",
  AmaryllisGroup = "Comment",
  AmaryllisChanged = "DiffAdd",
  AmaryllisProgress = "DiagnosticWarn",
  AmaryllisProved = vim.fn.has("nvim-0.9") == 1 and "DiagnosticOk" or "MoreMsg",
  AmaryllisAdmitted = "DiagnosticWarn",
  AmaryllisWarned = "DiagnosticWarn",
  AmaryllisFailed = "DiagnosticError",
  AmaryllisRefuted = "DiagnosticError",
  AmaryllisLink = "Underlined",
  AmaryllisBar = "DiagnosticInfo",
  AmaryllisRandom = "String",
}

local KEYS = {
  { "]e", "next_failure", in_goals = true },
  { "[e", "previous_failure", in_goals = true },
  { "K", "hover" },
  { "<LocalLeader>g", "toggle_goals", in_goals = true },
  { "<LocalLeader>l", "list_steps", in_goals = true },
  { "<LocalLeader>f", "format" },
  { "<LocalLeader>s", "search", in_goals = true },
  { "<LocalLeader>t", "trace", in_goals = true },
  { "<C-]>", "expand_snippet", mode = "i" },
  { "gd", "definition" },
  -- Newer versions have these four already.
  { "grr", "references" },
  { "grn", "rename" },
  { "gra", "code_action" },
  { "gO", "document_symbol" },
}

---@type integer?
local group

---Optional: the defaults need no call.
---@param options? amaryllis.Options
function M.setup(options)
  config.set(options or {})
end

---@param action fun(...)
---@return fun(...) # The same, which from the goal window goes to the source first.
local function in_source(action)
  return function(...)
    local window = vim.api.nvim_get_current_win() == panel.window() and panel.source_window()
    if window then
      vim.api.nvim_set_current_win(window)
    end
    action(...)
  end
end

M.next_failure = in_source(function()
  steps.jump(vim.v.count1)
end)

M.previous_failure = in_source(function()
  steps.jump(-vim.v.count1)
end)

function M.toggle_goals()
  panel.toggle()
  goals.refresh()
end

M.expand_snippet = snippets.expand
M.format = features.format
M.hover = hover.show
M.list_steps = in_source(steps.list)
M.restart = server.restart
M.search = in_source(search.search)
M.trace = in_source(trace.show)

---@param buffer? integer By default, the current one.
---@return boolean # Whether the server has finished with the text as it stands.
function M.is_checked(buffer)
  return progress.is_settled((buffer or 0) == 0 and vim.api.nvim_get_current_buf() or assert(buffer))
end

---For a status line, as in "3 proved, 1 proved with a warning, 1 admitted".
---@param buffer? integer By default, the current one.
---@return string
function M.status(buffer)
  buffer = (buffer or 0) == 0 and vim.api.nvim_get_current_buf() or assert(buffer)
  if not vim.b[buffer].amaryllis_attached then
    return ""
  elseif server.problem then
    return "no server"
  end
  return M.is_checked(buffer) and table.concat(theorems.counts(buffer), ", ") or "checking…"
end

---@param events string|string[]
---@param action fun(event: { buf: integer, match: string })
local function on(events, action)
  vim.api.nvim_create_autocmd(events, {
    group = group,
    callback = function(event)
      action(event) -- A result that is true would delete the autocommand.
    end,
  })
end

---Not by autocommands local to the buffer: it loses those when `:write` first gives it a name.
---@param events string|string[]
---@param action fun(buffer: integer)
local function on_source(events, action)
  on(events, function(event)
    if vim.api.nvim_buf_is_valid(event.buf) and vim.b[event.buf].amaryllis_attached then
      action(event.buf)
    end
  end)
end

local function link_highlights()
  for name, target in pairs(HIGHLIGHTS) do
    vim.cmd(("highlight default link %s %s"):format(name, target))
  end
  if vim.lsp.semantic_tokens then
    vim.cmd("highlight default link @lsp.mod.random.amaryllis AmaryllisRandom")
    vim.cmd("highlight default link @lsp.type.macro.amaryllis Function") -- A step, as without the server.
    vim.cmd("highlight default link @lsp.type.class.amaryllis Function") -- A theorem.
  end
end

---A sign column that came and went with each check would shift the text.
local function keep_sign_column()
  if vim.wo.signcolumn == "auto" then
    vim.cmd("setlocal signcolumn=yes")
  end
end

---The LuaJIT of Debian's 0.7 now and then miscompiles the loop inside vim.validate, which most of `vim` calls.
---Valid arguments are then refused at random.
local function interpret_validation()
  local name, is_valid = debug.getupvalue(vim.validate, 1)
  if jit and name == "is_valid" and vim.fn.has("nvim-0.8") == 0 then
    jit.off(is_valid, true)
  end
end

local function watch_typing()
  on_source("InsertCharPre", function()
    if config.options.unicode_input then
      unicode.note_key()
    end
  end)
  on_source({ "TextChangedI", "CursorMovedI" }, function()
    unicode.settle()
  end)
  on_source("InsertLeavePre", function()
    unicode.settle(true)
  end)
  on("CmdlineChanged", function()
    if config.options.unicode_input and search.is_being_typed() then
      unicode.settle_command_line()
    end
  end)
end

local function watch_editor()
  interpret_validation()
  group = vim.api.nvim_create_augroup("amaryllis", {})
  server.on_change = goals.on_server_change
  link_highlights()
  on("ColorScheme", link_highlights)
  on({ "BufEnter", "WinEnter" }, goals.refresh)
  on({ "WinScrolled", "BufWinEnter" }, progress.redraw)
  on(vim.fn.exists("##WinResized") == 1 and { "VimResized", "WinResized" } or "VimResized", function()
    panel.scroll()
    goals.refresh()
  end)
  on("QuitPre", function()
    panel.before_quit()
    goals.refresh() -- Brings the window back if Neovim refuses to quit.
  end)
  on("WinClosed", function(event)
    panel.on_close(assert(tonumber(event.match)))
  end)
  on_source({ "CursorMoved", "CursorMovedI", "TextChanged", "TextChangedI", "DiagnosticChanged" }, goals.refresh)
  on_source("ModeChanged", goals.refresh) -- The goal window waits for the end of a selection.
  on_source("DiagnosticChanged", steps.update_lists)
  on_source("CursorHold", function()
    if server.client() then
      vim.lsp.buf.document_highlight()
    end
  end)
  on_source({ "CursorMoved", "InsertEnter", "TextChanged" }, vim.lsp.util.buf_clear_references)
  on_source("BufWinEnter", keep_sign_column)
  on_source({ "BufFilePost", "BufWritePost" }, server.attach)
  on_source("BufUnload", server.forget)
  watch_typing()
end

---@param action string
---@return string
local function describe(action)
  return "Amaryllis: " .. action:gsub("_", " ")
end

---A key that the user has mapped stays theirs.
---@param buffer integer The current one, with source or goals.
local function map_keys(buffer)
  local mapped = {}
  for _, key in ipairs(config.options.mappings and KEYS or {}) do
    local mode, action = key.mode or "n", M[key[2]] or vim.lsp.buf[key[2]]
    if vim.fn.maparg(key[1], mode) == "" and (key.in_goals or vim.b[buffer].amaryllis_attached) then
      vim.keymap.set(mode, key[1], action, { buffer = buffer, desc = describe(key[2]) })
      table.insert(mapped, { mode, key[1] })
    end
  end
  vim.b[buffer].amaryllis_keys = mapped
end

---For the filetype plugin. Previews and other buffers that are not files get highlighting only.
---@param buffer integer The current one.
function M.attach(buffer)
  if vim.bo[buffer].buftype ~= "" then
    return
  elseif not group then
    watch_editor()
    panel.map_keys = map_keys
  end
  vim.b[buffer].amaryllis_attached = true
  if root.is_library(vim.api.nvim_buf_get_name(buffer)) then
    vim.bo[buffer].modifiable = false -- An edit to such a copy would change nothing.
  end
  map_keys(buffer)
  keep_sign_column()
  server.attach(buffer)
  goals.refresh()
end

---For the filetype plugin.
---@param buffer integer
function M.detach(buffer)
  if not vim.b[buffer].amaryllis_attached then
    return
  end
  vim.b[buffer].amaryllis_attached = nil
  for _, key in ipairs(vim.b[buffer].amaryllis_keys) do
    pcall(vim.keymap.del, key[1], key[2], { buffer = buffer })
  end
  vim.schedule(function() -- Setting the same filetype again undoes the plugin too, for a moment.
    if not (vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].amaryllis_attached) then
      server.detach(buffer)
    end
  end)
  goals.refresh()
end

return M
