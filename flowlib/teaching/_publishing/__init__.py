"""The lessons as a static site and slide decks."""

from flowlib.teaching._publishing.build import publish_course

__all__ = ["publish_course"]
