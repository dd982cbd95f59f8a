-- What `auto` did in the step under the cursor, in a window of its own.
local server = require("amaryllis.server")

local M = {}

---@param text string
local function open(text)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text, "\n", { trimempty = true }))
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false
  vim.keymap.set("n", "q", "<Cmd>close<CR>", { buffer = buffer, desc = "Amaryllis: close the trace" })
  vim.cmd("botright sbuffer " .. buffer)
end

function M.show()
  local client, buffer = server.client(), vim.api.nvim_get_current_buf()
  if not client or not vim.b.amaryllis_attached then
    return vim.notify("Amaryllis: " .. (server.problem or "no server is checking this buffer"))
  end
  server.request(buffer, "amaryllis/trace", server.at_cursor(client), function(failure, trace)
    if failure or not trace then
      vim.notify("Amaryllis: " .. (failure and failure.message or "no proof step has run on this line"))
    elseif vim.api.nvim_get_current_buf() == buffer then
      open(trace.rendered)
    end
  end)
end

return M
