-- The goal window: one in each tab page that shows Amaryllis source, unless the user has closed it.
local config = require("amaryllis.config")
local diagnostics = require("amaryllis.diagnostics")
local documents = require("amaryllis.documents")
local server = require("amaryllis.server")

local M = {}

local NAME = "amaryllis://goals"
local COLUMNS_FOR_A_SIDE_WINDOW = 130

local namespace = vim.api.nvim_create_namespace("amaryllis.goals")

---@type integer?
local buffer

---@type amaryllis.Page
local page = { lines = {}, highlights = {}, links = {}, folds = {}, focus = { first = 1, last = 1 } }

---The user's last choice, which overrides the `open_goals` option.
---@type boolean?
local is_wanted

---@type integer?
local last_source

---Gives the buffer of goals, which is current, the keys that it shares with source.
---@type fun(buffer: integer)
M.map_keys = function() end

---@param keep fun(window: integer): boolean
---@return integer[] # Of this tab page, without floating ones.
local function windows(keep)
  return vim.tbl_filter(function(window)
    return vim.api.nvim_win_get_config(window).relative == "" and keep(window)
  end, vim.api.nvim_tabpage_list_wins(0))
end

---@param window integer
---@return boolean
local function shows_goals(window)
  return vim.api.nvim_win_get_buf(window) == buffer
end

---@param window integer
---@return boolean
local function shows_source(window)
  return vim.b[vim.api.nvim_win_get_buf(window)].amaryllis_attached == true and not vim.wo[window].diff
end

---@return integer?
function M.window()
  return windows(shows_goals)[1]
end

---@return integer? # The one in this tab page whose cursor the goals follow: the last with source that was current.
function M.source_window()
  local sources, current = windows(shows_source), vim.api.nvim_get_current_win()
  if vim.b.amaryllis_attached then
    last_source = current
    return current
  end
  return vim.tbl_contains(sources, last_source) and last_source or sources[1]
end

---@return string # For 'statusline'.
function M.status()
  local window = M.source_window()
  return window and require("amaryllis").status(vim.api.nvim_win_get_buf(window)) or ""
end

function M.redraw_status()
  vim.cmd("redrawstatus!")
end

---@return integer? # The columns that it has for text.
function M.width()
  local window = M.window()
  return window and vim.api.nvim_win_get_width(window) - vim.fn.getwininfo(window)[1].textoff
end

---Shows as many hypotheses as fit above the conclusion and the error.
function M.scroll()
  local window = M.window()
  if not window or window == vim.api.nvim_get_current_win() then
    return
  end
  vim.api.nvim_win_call(window, function()
    vim.cmd(("noautocmd keepjumps normal! %dGzb"):format(page.focus.last))
    if vim.fn.line("w0") > page.focus.first then
      vim.cmd(("noautocmd keepjumps normal! %dGzt"):format(page.focus.first))
    end
  end)
end

---@return string # For 'foldtext'.
function M.fold_text()
  for _, fold in ipairs(page.folds) do
    if fold.first == vim.v.foldstart then
      return fold.summary
    end
  end
  return ""
end

local function fold_other_goals()
  for _, window in ipairs(vim.fn.win_findbuf(assert(buffer))) do
    vim.api.nvim_win_call(window, function()
      vim.cmd("noautocmd normal! zE")
      for _, fold in ipairs(page.folds) do
        vim.cmd(("%d,%dfold"):format(fold.first, fold.last))
      end
    end)
  end
end

local function draw()
  if not buffer or not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, page.lines)
  vim.bo[buffer].modifiable = false
  for line, mark in pairs(page.highlights) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, line - 1, mark.first, {
      end_col = mark.last,
      hl_group = mark.group,
    })
  end
  fold_other_goals()
  M.scroll()
end

---@param new_page amaryllis.Page
function M.show(new_page)
  if not vim.deep_equal(page, new_page) then
    page = new_page
    draw()
  end
end

---Without autocommands, so that WinClosed tells of the user's choices only.
local function close()
  local window = M.window()
  if window then
    vim.cmd(("silent! noautocmd call nvim_win_close(%d, v:true)"):format(window))
  end
end

---Follows the link on the cursor's line, or else opens or folds a goal.
local function activate_line()
  local location, window, client = page.links[vim.fn.line(".")], M.source_window(), server.client()
  if not (location and window and client) then
    return vim.cmd("silent! normal! za")
  end
  local target, start = documents.buffer_of(location.uri) or vim.uri_to_bufnr(location.uri), location.range.start
  vim.api.nvim_set_current_win(window)
  vim.cmd("normal! m'")
  vim.bo[target].buflisted = true
  vim.cmd("hide buffer " .. target)
  local column = diagnostics.byte_column(vim.fn.getline(start.line + 1), start.character, client.offset_encoding)
  vim.fn.cursor(start.line + 1, column + 1)
  vim.cmd("normal! zv")
end

---@return integer
local function make_buffer()
  local made = vim.fn.bufadd(NAME) -- A restored session may have one of this name.
  for option, value in pairs({ buftype = "nofile", bufhidden = "hide", buflisted = false, swapfile = false }) do
    vim.bo[made][option] = value
  end
  vim.fn.bufload(made)
  vim.bo[made].undolevels = -1
  vim.bo[made].filetype = "amaryllis_goals"
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = made, desc = "Close the goal window" })
  vim.keymap.set("n", "<CR>", activate_line, { buffer = made, desc = "Follow a link, or open or fold a goal" })
  vim.api.nvim_buf_call(made, function()
    M.map_keys(made)
  end)
  return made
end

---@return string
local function split_command()
  local position = config.options.goals_position
  if position == "right" or (position == "auto" and vim.o.columns >= COLUMNS_FOR_A_SIDE_WINDOW) then
    return ("botright %dvsplit"):format(math.floor(vim.o.columns * 0.4))
  end
  return ("botright %dsplit"):format(math.floor(vim.o.lines * 0.35))
end

local function open()
  buffer = buffer and vim.api.nvim_buf_is_loaded(buffer) and buffer or make_buffer()
  local current, previous = vim.api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr("#"))
  if M.window() or not pcall(vim.api.nvim_command, "noautocmd keepalt " .. split_command()) then
    return -- There may be no room.
  end
  vim.cmd("noautocmd keepalt keepjumps buffer " .. buffer)
  vim.cmd([[setlocal wrap linebreak breakindent breakindentopt=shift:2 winfixwidth winfixheight scrolloff=0]])
  vim.cmd([[setlocal nonumber norelativenumber nolist nospell nocursorline noscrollbind]])
  vim.cmd([[setlocal nocursorbind signcolumn=no foldcolumn=1 colorcolumn=]])
  vim.cmd([[setlocal statusline=\ Goals%=%{v:lua.require'amaryllis.panel'.status()}\ ]])
  vim.cmd([[setlocal foldenable foldmethod=manual foldlevel=0 foldtext=v:lua.require'amaryllis.panel'.fold_text()]])
  vim.cmd([[setlocal winhighlight=FoldColumn:Normal]]) -- That column is only a margin.
  vim.cmd([[setlocal fillchars+=eob:\ ,fold:\ ,foldopen:\ ,foldclose:\ ,foldsep:\ ]])
  vim.cmd(("noautocmd call win_gotoid(%d) | noautocmd call win_gotoid(%d)"):format(previous, current))
  draw()
end

---After `:bdelete` or `:close` the goal window can be the only one, and so impossible to close.
local function replace_if_alone()
  if M.window() and #windows(function(window)
    return not shows_goals(window)
  end) == 0 then
    local listed = vim.fn.getbufinfo({ buflisted = 1 })[1]
    vim.cmd(listed and "sbuffer " .. listed.bufnr or "new")
    close()
  end
end

---Opening a window would end Visual or Select mode, as in the first field of a snippet.
---@return boolean
local function is_selecting()
  return vim.fn.mode():match("^[vVsS\19\22]") ~= nil
end

---Opens or closes the window to suit what the tab page shows.
function M.arrange()
  if vim.fn.getcmdwintype() ~= "" then
    return
  end
  replace_if_alone()
  local wanted = is_wanted or (is_wanted == nil and config.options.open_goals)
  if not wanted or #windows(shows_source) == 0 then
    close()
  elseif not M.window() and vim.api.nvim_win_get_config(0).relative == "" and not is_selecting() then
    open()
  end
end

function M.toggle()
  is_wanted = not M.window()
  M.arrange()
end

---@param window integer
function M.on_close(window)
  if vim.api.nvim_win_is_valid(window) and shows_goals(window) and #windows(shows_source) > 0 then
    is_wanted = false
  end
end

---Leaves with the last source window, so that one `:quit` is enough.
function M.before_quit()
  if vim.deep_equal(windows(shows_source), { vim.api.nvim_get_current_win() }) then
    close()
  end
end

return M
