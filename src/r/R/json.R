# Writes a request. Large vectors are not copied: the library reads them where they are.

# Numbers that the library is to read in place.
lend <- function(values) {
  structure(list(values), class = "lent")
}

# Texts that are a list even if there is only one.
texts <- function(values) {
  if (!is.null(values)) I(as_text(values))
}

# as.character() would write the number 100000 as 1e+05.
as_text <- function(values) {
  text <- as.character(values)
  if (is.numeric(values)) {
    is_whole <- is.finite(values) & values == round(values)
    text[is_whole] <- sprintf("%.0f", values[is_whole])
  }
  text
}

to_json <- function(value) {
  if (inherits(value, "lent")) {
    values <- value[[1]]
    type <- if (is.integer(values)) "int32" else "float64"
    to_json(list(address = .Call(c_address, values), length = length(values), type = type))
  } else if (is.list(value) && !is.null(names(value))) {
    value <- Filter(Negate(is.null), value)
    fields <- sprintf("%s:%s", quote_texts(names(value)), vapply(value, to_json, ""))
    paste0("{", paste(fields, collapse = ","), "}")
  } else if (is.list(value)) {
    paste0("[", paste(vapply(value, to_json, ""), collapse = ","), "]")
  } else if (length(value) == 1 && !inherits(value, "AsIs")) {
    scalars_to_json(value)
  } else {
    paste0("[", paste(scalars_to_json(value), collapse = ","), "]")
  }
}

# NA goes as text, so that the library refuses it and does not take it for an option that was left out.
scalars_to_json <- function(values) {
  if (is.logical(values)) {
    ifelse(is.na(values), '"NA"', ifelse(values, "true", "false"))
  } else if (is.numeric(values)) {
    numbers <- sprintf(ifelse(is.finite(values) & values == round(values), "%.0f", "%.17g"), values)
    ifelse(is.finite(values), numbers, quote_texts(sub("Inf", "Infinity", numbers, fixed = TRUE)))
  } else {
    quote_texts(as.character(values))
  }
}

quote_texts <- function(values) {
  values <- iconv(enc2utf8(values), "UTF-8", "UTF-8", sub = "byte")
  odd <- grep('["\\\\\\x01-\\x1f]', values, perl = TRUE)
  values[odd] <- vapply(values[odd], escape_text, "")
  sprintf('"%s"', values)
}

escape_text <- function(text) {
  codes <- utf8ToInt(text)
  is_plain <- codes >= 32 & !codes %in% utf8ToInt('"\\')
  paste(ifelse(is_plain, intToUtf8(codes, multiple = TRUE), sprintf("\\u%04x", codes)), collapse = "")
}
