-- The hover. Neovim's own shows Markdown's backslashes, and highlights code only with a Tree-sitter parser.
local server = require("amaryllis.server")

local M = {}

local SPAN_OR_ESCAPE = [=[\(`[^`]\+`\)\|\\\([[:punct:]]\)]=]

---The server's Markdown has fenced code and tables, and prose in which nothing is markup but code spans.
---@param markdown string
---@return string[] lines Padded: no keyword then starts where prose does, and outranks it.
---@return integer[] prose The numbers of the lines that are not code.
local function read(markdown)
  local lines, prose = {}, {}
  local open_fence, is_code
  for _, line in ipairs(vim.split(markdown, "\n", { plain = true })) do
    if line == open_fence then
      open_fence, is_code = nil, false
    elseif not open_fence and line:match("^```") then
      open_fence, is_code = line:match("^`+"), line:match("amaryllis$") ~= nil
      if lines[#lines] == "  " and lines[#lines - 1]:match(": $") then -- A block stays with its heading.
        lines[#lines], prose[#prose] = nil, nil
      end
    else
      local text = open_fence and line or vim.fn.substitute(line, SPAN_OR_ESCAPE, [[\1\2]], "g")
      table.insert(lines, " " .. text .. " ")
      prose[#prose + 1] = not is_code and #lines or nil
    end
  end
  return lines, prose
end

---@param markdown string
local function open(markdown)
  local lines, prose = read(markdown)
  local has_own_border = vim.fn.exists("+winborder") == 1 and vim.o.winborder ~= ""
  local _, window = vim.lsp.util.open_floating_preview(lines, "amaryllis", {
    border = not has_own_border and "rounded" or nil,
    focus_id = "amaryllis.hover",
  })
  vim.api.nvim_win_call(window, function()
    vim.cmd("setlocal conceallevel=2 concealcursor=n")
    if vim.fn.has("nvim-0.10") == 0 then -- By default, a float there is magenta, and so are numbers.
      vim.cmd("setlocal winhighlight=NormalFloat:Normal,FloatBorder:Normal")
    end
    vim.cmd([[syntax match AmaryllisBar /[█-▏]\+/ contained]])
    vim.cmd([[syntax match amaryllisTick /`/ conceal contained]])
    vim.cmd([[syntax match AmaryllisGroup /^ ── .*/ containedin=ALL]])
    vim.cmd([[syntax region amaryllisSpan matchgroup=amaryllisProse start=/`\@<!`\ze[^`]\+`/ end=/`/]]
      .. " oneline concealends contained transparent contains=@amaryllisTerm")
    for index, line in ipairs(prose) do
      local is_heading = lines[line]:match(": $") and prose[index + 1] ~= line + 1
      local group = is_heading and "AmaryllisTitle contains=amaryllisTick"
        or "amaryllisProse contains=AmaryllisBar,amaryllisSpan"
      vim.cmd(([[syntax match %s /^\%%%dl.*/]]):format(group, line))
    end
  end)
end

function M.show()
  local client, buffer = server.client(), vim.api.nvim_get_current_buf()
  if not client then
    return vim.notify("Amaryllis: " .. (server.problem or "the server has not started yet"))
  end
  local cursor = vim.api.nvim_win_get_cursor(0)
  local params = server.at_cursor(client)
  server.request(buffer, "textDocument/hover", params, function(failure, answer)
    if vim.api.nvim_get_current_buf() ~= buffer or not vim.deep_equal(vim.api.nvim_win_get_cursor(0), cursor) then
      return
    elseif type(answer) == "table" then
      open(answer.contents.value)
    else
      vim.notify("Amaryllis: " .. (failure and failure.message or "nothing to show here"))
    end
  end)
end

return M
