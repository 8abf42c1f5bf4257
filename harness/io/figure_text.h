// Text and tables in the form that gnuplot reads rightly, which is less than CSV allows.
#ifndef PPN_IO_FIGURE_TEXT_H
#define PPN_IO_FIGURE_TEXT_H

#include "harness/io/table.h"

// Text for a cell that a figure shows. gnuplot ends a cell at a comma or a quote, and reads escapes
// after a backslash, so those become their typographic twins.
typedef struct FigureText {
    char text[2048];
} FigureText;

void figure_text_append(FigureText *shown, const char *text);

// Whose fonts show a figure: its viewer's, as for SVG, or those of this machine.
typedef enum Fonts { FONTS_OF_VIEWER, FONTS_INSTALLED } Fonts;

// Writes every cell as such text, and a character that no installed font has as <U+65E5>. The cells
// must be UTF-8. The file is for gnuplot alone: nothing guards it against a spreadsheet.
ppn_status figure_table_write(const Table *table, Fonts fonts, const char *path, ppn_error *error);

#endif
