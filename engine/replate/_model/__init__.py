"""Pages, articles, problems and evenings. Values are checked once, when a record is built."""

from replate._model import checks as check
from replate._model.article import (
    KINDS,
    Article,
    Picture,
    by_priority,
    is_listed,
    is_masthead,
    is_story,
    listed,
    usable_versions,
    worth_of,
)
from replate._model.calendar import MINUTE, Calendar, Stamp
from replate._model.checks import shown
from replate._model.errors import InputError, NoLegalPage
from replate._model.evening import (
    METHODS,
    POLICIES,
    Desk,
    Edition,
    Policy,
    Update,
    Wire,
    check_editions,
    rewrites,
)
from replate._model.flatplan import ONE_PAGE, Flatplan, PagePlan, tie_of
from replate._model.geometry import (
    ACCEPTABLE_OVERLAP,
    Box,
    Layout,
    Look,
    Page,
    Pin,
    PlacedVariant,
    Placement,
    Variant,
    VariantName,
    Version,
    box_fields,
    by_page,
    checked_layout,
    clashes,
    compare_layouts,
    look_of,
    on_page,
    overlap,
    overlap_percent,
    place,
    plain_box,
    shared_cells,
    slack_percent,
    variant_of,
    version_of,
    worth,
)
from replate._model.limits import (
    MAX_ARTICLES,
    MAX_COLUMNS,
    MAX_EDITIONS,
    MAX_FILE_BYTES,
    MAX_HEADLINE_LENGTH,
    MAX_ID_LENGTH,
    MAX_MINUTES,
    MAX_NESTING,
    MAX_PAGES,
    MAX_PICTURE_BYTES,
    MAX_PICTURE_PIXELS,
    MAX_PRIORITY,
    MAX_ROUNDS,
    MAX_ROWS,
    MAX_SEED,
    MAX_STATES,
    MAX_TRANSITIONS,
    MAX_VERSIONS,
    MAX_WORDS,
)
from replate._model.machine import cores
from replate._model.minutes import DAY, DAY_STARTS, Minutes, clock, moment
from replate._model.problem import (
    LabelledLayout,
    Problem,
    first_versions,
    front_of,
    is_derived,
    named,
    named_ids,
    named_masthead,
    set_aside,
    states_pages,
    with_implied_pages,
    with_pages,
    with_versions,
)
from replate._model.settings import (
    Value,
    parse_setting,
    parse_value,
    parse_weights,
    split_setting,
    with_settings,
)
from replate._model.stored import FORMAT_2_FIELDS, LAYOUT_FORMAT, PROBLEM_FORMAT, field_types
from replate._model.style import FACES, PAGES, PRINTED_COLUMNS, PRINTED_ROWS, Face, Style, style_of
from replate._model.versions import WORDS_PER_LINE, count_words, derive_versions
from replate._model.weights import Weights, weights_of

__all__ = [
    "ACCEPTABLE_OVERLAP", "DAY", "DAY_STARTS", "FACES", "FORMAT_2_FIELDS", "KINDS", "LAYOUT_FORMAT",
    "MAX_ARTICLES", "MAX_COLUMNS", "MAX_EDITIONS", "MAX_FILE_BYTES", "MAX_HEADLINE_LENGTH",
    "MAX_ID_LENGTH", "MAX_MINUTES", "MAX_NESTING", "MAX_PAGES", "MAX_PICTURE_BYTES",
    "MAX_PICTURE_PIXELS", "MAX_PRIORITY", "MAX_ROUNDS", "MAX_ROWS", "MAX_SEED", "MAX_STATES",
    "MAX_TRANSITIONS", "MAX_VERSIONS", "MAX_WORDS", "METHODS", "MINUTE", "ONE_PAGE", "PAGES",
    "POLICIES", "PRINTED_COLUMNS", "PRINTED_ROWS", "PROBLEM_FORMAT", "WORDS_PER_LINE", "Article",
    "Box", "Calendar", "Desk", "Edition", "Face", "Flatplan", "InputError", "LabelledLayout",
    "Layout", "Look", "Minutes", "NoLegalPage", "Page", "PagePlan", "Picture", "Pin",
    "PlacedVariant", "Placement", "Policy", "Problem", "Stamp", "Style", "Update", "Value",
    "Variant", "VariantName", "Version", "Weights", "Wire", "box_fields", "by_page", "by_priority",
    "check", "check_editions", "checked_layout", "clashes", "clock", "compare_layouts", "cores",
    "count_words", "derive_versions", "field_types", "first_versions", "front_of", "is_derived",
    "is_listed", "is_masthead", "is_story", "listed", "look_of", "moment", "named", "named_ids",
    "named_masthead", "on_page", "overlap", "overlap_percent", "parse_setting", "parse_value",
    "parse_weights", "place", "plain_box", "rewrites", "set_aside", "shared_cells", "shown",
    "slack_percent", "split_setting", "states_pages", "style_of", "tie_of", "usable_versions",
    "variant_of", "version_of", "weights_of", "with_implied_pages", "with_pages", "with_settings",
    "with_versions", "worth", "worth_of",
]  # fmt: skip
