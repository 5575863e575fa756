Feature: Basket

  Background:
    Given an empty basket

  Scenario: One item
    When I add 2 of "tea"
    Then the total is 700

  Scenario: Two kinds of item
    When I add 1 of "tea"
    And I add 1 of "mug"
    Then the total is 1200
    And the basket has 2 lines

  Scenario Outline: Buying <item>
    When I add <count> of "<item>"
    Then the total is <total>

    Examples:
      | item  | count | total |
      | mug   | 2     | 1800  |
      | spoon | 3     | 450   |
