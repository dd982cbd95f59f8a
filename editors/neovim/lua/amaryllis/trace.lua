-- What `auto` did in the step under the cursor, in a window of its own.
local server = require("amaryllis.server")

local M = {}

local FILETYPE = "amaryllis_trace"

---A new trace replaces the last one of this tab page.
local function close()
  for _, window in ipairs(vim.api.nvim_tabpage_list_wins(0)) do
    if vim.bo[vim.api.nvim_win_get_buf(window)].filetype == FILETYPE then
      vim.api.nvim_win_close(window, true)
    end
  end
end

---@param text string
local function open(text)
  local lines, source = vim.split(text, "\n", { trimempty = true }), vim.api.nvim_get_current_win()
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, lines)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.keymap.set("n", "q", function()
    vim.fn.win_gotoid(source)
    close()
  end, { buffer = buffer, desc = "Amaryllis: close the trace" })
  close()
  vim.cmd("keepalt belowright sbuffer " .. buffer)
  vim.cmd([[setlocal wrap linebreak breakindent breakindentopt=shift:2 statusline=\ Trace%=q\ closes\ ]])
  vim.cmd([[setlocal nonumber norelativenumber nolist nospell nofoldenable signcolumn=no colorcolumn=]])
  vim.bo[buffer].filetype = FILETYPE
end

function M.show()
  local client, buffer = server.client(), vim.api.nvim_get_current_buf()
  if not client or not vim.b.amaryllis_attached then
    return vim.notify("Amaryllis: " .. (server.problem or "no server is checking this buffer"))
  end
  server.request(buffer, "amaryllis/trace", server.at_cursor(client), function(failure, trace)
    if failure or not trace then
      vim.notify("Amaryllis: " .. (failure and failure.message or "no proof step has run on this line"))
    elseif vim.api.nvim_get_current_buf() == buffer and vim.fn.mode() == "n" then -- Or it would take the typing.
      open(trace.rendered)
    end
  end)
end

return M
