"""What the browser shows: one module a view. A name is only ever set as text, never as markup."""

from headwater.app.views._page import show_page

__all__ = ["show_page"]
