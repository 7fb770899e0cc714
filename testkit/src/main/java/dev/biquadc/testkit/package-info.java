/** What the tests of several modules share: running real toolchains and finding the checkout. */
@NullMarked
package dev.biquadc.testkit;

import org.jspecify.annotations.NullMarked;
