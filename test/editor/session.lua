-- What a user does in Neovim, with the manual's set-up as init.lua. It writes what it saw to seen.json.
local function await(what, condition)
  assert(vim.wait(200000, condition, 20), "gave up waiting for " .. what)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern .. " is not in the buffer")
end

local function floating_lines()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    end
  end
end

local function session()
  local seen = {}
  vim.cmd("edit robot.ts")
  -- The fault is typed, and never saved.
  vim.cmd([[%s/updateV, updateX\]/updateX, updateV]/]])
  await("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  seen.message = diagnostic.message
  seen.marked = vim.fn.getline(diagnostic.lnum + 1):sub(diagnostic.col + 1, diagnostic.end_col)

  vim.ui.select = function(items, options, choose)
    seen.action = options.format_item(items[1])
    choose(items[1])
  end
  go_to("updateX, updateV")
  vim.lsp.buf.code_action()
  await("the repair", function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd("write mended.txt")

  go_to([[{ \zsx }]])
  vim.lsp.buf.hover()
  await("a hover", function() return floating_lines() ~= nil end)
  seen.hover = table.concat(floating_lines(), "\n")

  vim.lsp.buf.implementation()
  await("a jump", function() return vim.fn.expand("%:t") ~= "robot.ts" end)
  seen.jump = vim.fn.expand("%:t") .. " " .. vim.fn.expand("<cword>")
  return seen
end

local _, result = pcall(session)
vim.fn.writefile({ vim.json.encode(result) }, "seen.json")
vim.cmd("qall!")
