@rem On Windows, MiniZinc starts this in place of fzn-minion.
@node "%~dp0fzn-minion" %*
